// The surface's corners as points of the lattice, and the corner or edge that the visitor has chosen.

const REACH_OF_CLICK = 24; // pixels from an edge; a finger is not exact
const ON_CORNER = 6; // pixels; so near, a corner is chosen even if another edge runs past it
const CORNER_SHARE = 0.25; // of an edge; a click so near its end chooses that corner

const signed = (integer) => String(integer).replace("-", "−");
const inBrackets = (integers) => `(${integers.map(signed).join(",\u00a0")})`; // with spaces at which no line breaks

class Lattice {
  /** `surface` is the bare surface's shape. */
  constructor(model, surface) {
    this.surface = surface;
    this.count = surface.points.length / 3;
    this.integers = unpackIntegers(model.lattice.integers);
    this.letters = model.lattice.letters.split(" ");
    this.steps = model.lattice.steps;
    this.rule = model.lattice.rule;
    this.grid = unpackGrid(model.lattice.grid);

    this.corners = [...Array(this.count).keys()];
    this.origin = this.corners.find((corner) => this.integersOf(corner).every((integer) => integer === 0));
    this.neighbours = neighboursOf(unpack(model.faces, Uint32Array), this.count);
    this.outwards = [...new Set([...this.cornersOutFrom(this.origin, this.count), ...this.corners])];
    this.choose(NONE);
  }

  integersOf(corner) {
    return [...this.integers.subarray(4 * corner, 4 * corner + 4)];
  }

  /** The points of the corners in a scene. They follow the bare surface as it is flattened. */
  pointsIn(scene) {
    return scene.shape.bare ? scene.points : this.surface.points;
  }

  /** The grid under a shape, or null. A box has its own. */
  gridUnder(shape) {
    return shape.grid ?? this.grid;
  }

  /** The grid that a scene shows, or null. Flattened corners have none. */
  gridIn(scene) {
    return scene.pressed > 0 ? null : this.gridUnder(scene.shape);
  }

  /** About so many corners, the nearest first, by a breadth-first search along the edges. */
  cornersOutFrom(start, most) {
    const reached = new Set([start]);
    for (const corner of reached) {
      if (reached.size < most) this.neighbours[corner].forEach((next) => reached.add(next));
    }
    return [...reached];
  }

  /** Chooses a corner, or the edge that leads from it to the corner `end`. */
  choose(corner, end = NONE) {
    this.corner = corner;
    this.end = end;
  }

  /** Chooses the next corner outwards, or with a `way` of -1 the one before. From an edge it goes to that end of it. */
  chooseNext(way) {
    if (this.end !== NONE) return this.choose(way > 0 ? this.end : this.corner);
    const place = this.corner === NONE && way < 0 ? 0 : this.outwards.indexOf(this.corner);
    this.choose(this.outwards[(place + way + this.count) % this.count]);
  }

  /** Chooses the next edge from the chosen corner. */
  chooseNextEdge() {
    const corner = this.corner === NONE ? this.origin : this.corner;
    const ends = this.neighbours[corner];
    this.choose(corner, ends[(ends.indexOf(this.end) + 1) % ends.length]);
  }

  /** Chooses what is drawn at a pixel. The model is faded, so a corner behind it counts too. */
  chooseAt(scene, view, pixel) {
    const points = this.pointsIn(scene);
    const pixels = this.corners.map((corner) => pixelOf(view, pointAt(points, corner)));
    const seen = this.corners.filter((corner) => pixels[corner]);

    const corner = leastBy(seen, (each) => pixelsApart(pixels[each], pixel));
    const edges = seen.flatMap((start) =>
      this.neighbours[start]
        .filter((end) => end > start && pixels[end])
        .map((end) => ({ start, end, ...nearestOnLine(pixels[start], pixels[end], pixel) })),
    );
    const edge = leastBy(edges, ({ gap }) => gap);
    if (!edge || edge.gap > REACH_OF_CLICK) this.choose(NONE);
    else if (pixelsApart(pixels[corner], pixel) < ON_CORNER) this.choose(corner);
    else if (edge.share < CORNER_SHARE) this.choose(edge.start);
    else if (edge.share > 1 - CORNER_SHARE) this.choose(edge.end);
    else this.chooseEdge(edge.start, edge.end);
  }

  /** An edge leads on from where the last choice ended, so that a route can be walked. Any other follows its arrow. */
  chooseEdge(one, other) {
    const start = [this.end, this.corner].find((corner) => corner === one || corner === other);
    const isFromOne = start === undefined ? this.isWithArrow(one, other) : start === one;
    if (isFromOne) this.choose(one, other);
    else this.choose(other, one);
  }

  /** What a walk from one corner to another adds. */
  stepFrom(start, end) {
    const before = this.integersOf(start);
    return this.integersOf(end).map((integer, k) => integer - before[k]);
  }

  /** Whether that is one of the five steps, and not its opposite. */
  isWithArrow(start, end) {
    const added = this.stepFrom(start, end).join();
    return this.steps.some((step) => step.join() === added);
  }

  /** Such as "D = (2, 0, −1, −1)", or the integers alone if the corner has no letter. */
  nameOf(corner) {
    const integers = inBrackets(this.integersOf(corner));
    return this.letters[corner] ? `${this.letters[corner]} = ${integers}` : integers;
  }

  get caption() {
    if (this.corner === NONE) return this.rule;
    return this.end === NONE ? this.captionOfCorner() : this.captionOfEdge();
  }

  captionOfCorner() {
    const integers = this.integersOf(this.corner);
    const [x1, x2] = integers.map(signed);
    const letter = this.letters[this.corner];
    const subject = `${letter ? `Corner ${letter}` : "This corner"} is ${inBrackets(integers)}`;
    const isOrigin = this.corner === this.origin;
    const meaning = isOrigin ? "where every walk starts" : "the sum of the steps from the ringed corner";
    if (!this.grid) return `${subject}, ${meaning}.`;
    return `${subject}, ${meaning}. It stands over x1 = ${x1}, x2 = ${x2} on the grid; x3 and x4 give its height.`;
  }

  captionOfEdge() {
    const { corner, end } = this;
    const added = inBrackets(this.stepFrom(corner, end));
    const walk = `Walking from ${this.nameOf(corner)} to ${this.nameOf(end)} adds ${added}.`;
    if (this.isWithArrow(corner, end)) return `${walk} That is one of the five steps.`;
    return `${walk} That is the step ${inBrackets(this.stepFrom(end, corner))}, taken away.`;
  }
}

/** For each corner, those that an edge joins it to. */
function neighboursOf(faces, count) {
  const neighbours = Array.from({ length: count }, () => new Set());
  faces.forEach((corner, n) => {
    const next = faces[n % 4 === 3 ? n - 3 : n + 1];
    neighbours[corner].add(next);
    neighbours[next].add(corner);
  });
  return neighbours.map((ends) => [...ends]);
}

/** The `share` of the way from a to b at which a line comes nearest to a pixel, and the `gap` there. */
function nearestOnLine(a, b, pixel) {
  const [start, end, point] = [a, b, pixel].map(([x, y]) => [x, y, 0]);
  const along = subtract(end, start);
  const share = clamp(dot(subtract(point, start), along) / dot(along, along) || 0, 0, 1);
  return { share, gap: length(subtract(point, between(start, end, share))) };
}

/** The item with the least measure, or undefined if there is none. */
function leastBy(items, measure) {
  return items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);
}
