// Finds places for labels, greedily, so that none covers another. A box is { x, y, width, height } in CSS pixels,
// with x and y at its middle.

const LABEL_GAP = 2; // pixels between boxes
const ALL_ROUND = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map((twelfths) => (twelfths * Math.PI) / 6);

// Where a label may stand. Gaps are in pixels; a leader of over 170 is hard to follow.
const STRAIGHT_ON = { gaps: [5], turns: [0] };
const CLOSE_BY = { gaps: [6], turns: ALL_ROUND };
const ON_A_LEADER = { gaps: Array.from({ length: 15 }, (_, ring) => 12 + 11 * ring), turns: ALL_ROUND };

class LabelRoom {
  constructor(width, height) {
    this.width = width;
    this.height = height;
    this.taken = [];
  }

  holds({ x, y, width, height }) {
    return x >= width / 2 && x + width / 2 <= this.width && y >= height / 2 && y + height / 2 <= this.height;
  }

  take(box) {
    this.taken.push(box);
  }

  isFree(box) {
    const touches = (other) =>
      Math.abs(other.x - box.x) < (other.width + box.width) / 2 + LABEL_GAP &&
      Math.abs(other.y - box.y) < (other.height + box.height) / 2 + LABEL_GAP;
    return this.holds(box) && !this.taken.some(touches);
  }

  /**
   * Takes the first free box of this size round a pixel, and gives it, or null if there is no room.
   * It tries each of the `gaps` from the pixel, and at each gap all the `turns` from the `heading`, an angle.
   */
  seat({ width, height }, [x, y], heading, { gaps, turns }) {
    for (const gap of gaps) {
      for (const turn of turns) {
        const [across, down] = [Math.cos(heading + turn), Math.sin(heading + turn)];
        const toOwnSide = Math.min(width / Math.abs(across), height / Math.abs(down)) / 2;
        const box = { x: x + across * (gap + toOwnSide), y: y + down * (gap + toOwnSide), width, height };
        if (this.isFree(box)) {
          this.take(box);
          return box;
        }
      }
    }
    return null;
  }
}
