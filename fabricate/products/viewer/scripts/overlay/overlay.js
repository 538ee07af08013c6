// Lines, dots and labels at points of the scene, in an SVG that lies over either painter's canvas. Nothing hides them.
// Each has a `kind`, which is its class in overlay.css. Words enter only through textContent.

const LABEL_HEIGHT = 18; // pixels
const LETTER_HEIGHT = 11;
const LABEL_PADDING = 4;
const DOT_ROOM = 6;

/** The pixel at which a view shows a point, or null if that is behind the camera. It undoes `rayThrough`. */
function pixelOf(view, point) {
  const offset = subtract(point, view.place);
  const depth = -dot(offset, view.towards);
  if (depth < view.near) return null;
  const scale = view.focal / depth;
  return [view.width / 2 + scale * dot(offset, view.right), view.height / 2 - scale * dot(offset, view.up)];
}

const pixelsApart = (a, b) => Math.hypot(b[0] - a[0], b[1] - a[1]);
const headingFrom = (a, b) => Math.atan2(b[1] - a[1], b[0] - a[0]);
const inPath = (pixel) => pixel.map((part) => part.toFixed(1)).join(" ");
const strokeThrough = (pixels) => `M${pixels.map(inPath).join("L")}`;

class Overlay {
  constructor(svg) {
    this.svg = svg;
    this.ruler = document.createElement("canvas").getContext("2d"); // which measures words
  }

  /** Wipes it, for a view in CSS pixels. Labels will keep clear of whatever else lies on the stage. */
  begin(view) {
    this.view = view;
    this.svg.replaceChildren();
    this.leaders = null;
    const { fontWeight, fontSize, fontFamily } = getComputedStyle(this.svg);
    this.ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    this.room = new LabelRoom(view.width, view.height);

    const stage = this.svg.getBoundingClientRect();
    for (let other = this.svg.nextElementSibling; other; other = other.nextElementSibling) {
      const { x, y, width, height } = other.getBoundingClientRect();
      this.room.take({ x: x - stage.x + width / 2, y: y - stage.y + height / 2, width, height });
    }
  }

  /** Whether a point lies within the picture. */
  shows(point) {
    const pixel = pixelOf(this.view, point);
    return pixel !== null && this.room.holds({ x: pixel[0], y: pixel[1], width: 0, height: 0 });
  }

  /** Pales the whole picture but for these triangles, with a strength from 0 to 1. */
  veilAllBut(triangles, strength) {
    const whole = { width: "100%", height: "100%" };
    const mask = this.add("mask", "", { id: "viewer-spared" });
    this.add("rect", "", whole, mask);
    for (const pixels of triangles.map((corners) => corners.map((point) => pixelOf(this.view, point)))) {
      if (!pixels.includes(null)) this.add("polygon", "", { points: pixels.map(inPath).join(" ") }, mask);
    }
    this.add("rect", "veil", { ...whole, opacity: strength, mask: "url(#viewer-spared)" });
  }

  /** Draws a line between each pair of points. */
  lines(kind, pairs) {
    const seen = pairs.map((pair) => pair.map((point) => pixelOf(this.view, point))).filter(([a, b]) => a && b);
    this.add("path", kind, { d: seen.map(strokeThrough).join("") });
  }

  /** Draws each point as a line of no length, with round ends. */
  dots(kind, points) {
    this.lines(kind, points.map((point) => [point, point]));
  }

  /** Draws a line with a head at its end, which later labels will not cover. */
  arrow(kind, start, end) {
    const [tail, tip] = [pixelOf(this.view, start), pixelOf(this.view, end)];
    if (!tail || !tip) return;
    const size = Math.min(14, pixelsApart(tail, tip) / 2); // pixels
    const back = headingFrom(tip, tail);
    const barb = (turn) => [tip[0] + size * Math.cos(back + turn), tip[1] + size * Math.sin(back + turn)];
    const head = [barb(0.5), tip, barb(-0.5)];
    this.add("path", kind, { d: strokeThrough([tail, tip]) + strokeThrough(head) });
    this.keepLineClear(start, end);
  }

  /** Later labels will not cover these points. */
  keepClear(points) {
    for (const point of points.filter((each) => this.shows(each))) {
      const [x, y] = pixelOf(this.view, point);
      this.room.take({ x, y, width: DOT_ROOM, height: DOT_ROOM });
    }
  }

  /** The same for the line between two points. */
  keepLineClear(start, end) {
    const parts = 12;
    this.keepClear(Array.from({ length: parts + 1 }, (_, part) => between(start, end, part / parts)));
  }

  /** Writes bare words in one of the `places` round a point, if there is room; best, away from another point. */
  beside(kind, words, point, awayFrom, places) {
    const size = { width: this.ruler.measureText(words).width + LABEL_PADDING, height: LETTER_HEIGHT };
    const box = this.seat(size, point, awayFrom, places);
    if (box) this.write(this.add("g", kind, {}), words, box);
  }

  /** Writes words in a box, as near to a point as there is room, with a leader to it. Says whether there was room. */
  callout(kind, words, point, awayFrom) {
    const box = this.seat(this.boxFor(words), point, awayFrom, ON_A_LEADER);
    if (!box) return false;
    this.leaders ??= this.add("g", "leaders", {}); // under all the boxes
    const ends = [pixelOf(this.view, point), [box.x, box.y]];
    this.add("path", "leader", { d: strokeThrough(ends) }, this.leaders);
    this.writeInBox(kind, words, box);
    return true;
  }

  /** Keeps a strip along the bottom free for a legend. */
  keepLegendClear() {
    const { width, height } = this.view;
    this.room.take({ x: width / 2, y: height - LABEL_HEIGHT, width, height: LABEL_HEIGHT });
  }

  /** Writes a row of boxes in that strip, each given as its kind and its words. */
  legend(entries) {
    let left = 2 * LABEL_PADDING;
    for (const [kind, words] of entries) {
      const size = this.boxFor(words);
      const box = { ...size, x: left + size.width / 2, y: this.view.height - LABEL_HEIGHT };
      this.writeInBox(`legend ${kind}`, words, box);
      left += size.width + LABEL_PADDING;
    }
  }

  boxFor(words) {
    return { width: this.ruler.measureText(words).width + 2 * LABEL_PADDING, height: LABEL_HEIGHT };
  }

  seat(size, point, awayFrom, places) {
    if (!this.shows(point)) return null;
    const pixel = pixelOf(this.view, point);
    const heading = headingFrom(pixelOf(this.view, awayFrom) ?? pixel, pixel);
    return this.room.seat(size, pixel, heading, places);
  }

  writeInBox(kind, words, box) {
    const { x, y, width, height } = box;
    const group = this.add("g", kind, {});
    this.add("rect", "", { x: x - width / 2, y: y - height / 2, width, height, rx: LABEL_PADDING }, group);
    this.write(group, words, box);
  }

  write(group, words, { x, y }) {
    this.add("text", "", { x, y }, group).textContent = words;
  }

  add(tag, kind, attributes, holder = this.svg) {
    const element = document.createElementNS(this.svg.namespaceURI, tag);
    if (kind) element.setAttribute("class", kind.replace(/\S+/g, "viewer-$&"));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return holder.appendChild(element);
  }
}
