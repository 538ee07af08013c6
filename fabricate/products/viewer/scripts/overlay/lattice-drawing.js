// Draws the lattice: the grid with its numbers, the lines down to it, the edges and corners, and what is chosen.

const MOST_CORNERS_DRAWN = 300; // with more, the lines down would be a grey curtain,
const CORNERS_OF_PATCH = 40; // so only this many are drawn, round the chosen corner
const MOST_CORNERS_LETTERED = 40; // with more, only the chosen corner shows its letter
const LEAST_TILE_SIZE = 6; // pixels; the edges and corners of smaller tiles would run into a blot
const LEAST_LINE_GAP = 6; // pixels; where the grid is finer, only every second, fifth or tenth line is drawn
const LEAST_NUMBER_GAP = 24; // the same for its numbers
const STRIDES = [1, 10, 100, 1000].flatMap((power) => [power, 2 * power, 5 * power]);
const AXIS_NAMES = ["x1", "x2"];
const BEYOND_NUMBERS = { gaps: [26, 38], turns: ALL_ROUND };

const lineNumbered = (lines, number) => lines.find((line) => line.number === number);
const footOn = (grid, [x, , z]) => [x, grid[0][0].ends[0][1], z];

function drawLattice(overlay, scene, lattice) {
  const points = lattice.pointsIn(scene);
  const at = (corner) => pointAt(points, corner);
  const grid = lattice.gridIn(scene);
  const corners = cornersToDraw(lattice);
  const { corner, end } = lattice;
  const isCornerChosen = corner !== NONE && end === NONE;

  if (grid) drawGrid(overlay, grid, highestOverEachPoint(lattice, corners, at).map(at));
  if (scene.tileSize * overlay.view.scale > LEAST_TILE_SIZE) drawEdges(overlay, lattice, corners, at);
  drawRings(overlay, grid ? [at(lattice.origin), footOn(grid, at(lattice.origin))] : [at(lattice.origin)]);

  // Labels that come first get the best places.
  if (grid) numberGrid(overlay, grid, isCornerChosen ? lattice.integersOf(corner) : []);
  if (grid && isCornerChosen) drawLineDown(overlay, grid, at(corner), lattice.integersOf(corner));
  if (isCornerChosen) overlay.dots("chosen-corner", [at(corner)]);
  if (end !== NONE) overlay.arrow("chosen-edge", at(corner), at(end));
  if (lattice.count <= MOST_CORNERS_LETTERED) letterCorners(overlay, lattice, at);

  if (isCornerChosen) overlay.callout("chosen-words", lattice.nameOf(corner), at(corner), ORIGIN);
  if (end !== NONE) {
    const added = inBrackets(lattice.stepFrom(corner, end));
    overlay.callout("chosen-words", `+ ${added}`, between(at(corner), at(end), 0.5), ORIGIN);
  }
}

function drawEdges(overlay, lattice, corners, at) {
  const drawn = new Set(corners);
  const edgesFrom = (start) => lattice.neighbours[start].filter((end) => end > start && drawn.has(end));
  overlay.lines("edges", corners.flatMap((start) => edgesFrom(start).map((end) => [at(start), at(end)])));
  overlay.dots("corners", corners.map(at));
}

/** The mark of (0, 0), as the box's floor has it. */
function drawRings(overlay, points) {
  for (const kind of ["ring", "halo", "ring-middle"]) overlay.dots(kind, points);
}

function letterCorners(overlay, { corners, letters }, at) {
  overlay.keepClear(corners.map(at));
  for (const corner of corners) {
    if (letters[corner]) overlay.beside("letter", letters[corner], at(corner), ORIGIN, CLOSE_BY);
  }
}

function cornersToDraw(lattice) {
  if (lattice.count <= MOST_CORNERS_DRAWN) return lattice.corners;
  return lattice.cornersOutFrom(lattice.corner === NONE ? lattice.origin : lattice.corner, CORNERS_OF_PATCH);
}

/** Of the corners over one point of the grid, the highest. Its line runs down through the others. */
function highestOverEachPoint(lattice, corners, at) {
  const upwards = [...corners].sort((a, b) => at(a)[1] - at(b)[1]);
  return [...new Map(upwards.map((corner) => [lattice.integersOf(corner).slice(0, 2).join(), corner])).values()];
}

function drawGrid(overlay, grid, tops) {
  const lines = grid.flatMap((ofAxis) => thinned(overlay.view, ofAxis, LEAST_LINE_GAP));
  const feet = tops.map((point) => footOn(grid, point));
  for (const kind of ["grid-halo", "grid"]) overlay.lines(kind, lines.map(({ ends }) => ends));
  overlay.lines("lines-down", tops.map((point, n) => [point, feet[n]]));
  overlay.dots("feet", feet);
}

/** The lines of one axis whose numbers are round enough to lie so many pixels apart. */
function thinned(view, lines, leastGap) {
  const starts = [lines[0], lines.at(-1)].map(({ ends }) => pixelOf(view, ends[0]));
  const gap = starts.includes(null) ? leastGap : pixelsApart(...starts) / (lines.length - 1);
  const stride = STRIDES.find((each) => each * gap >= leastGap) ?? Infinity;
  return lines.filter(({ number }) => number % stride === 0);
}

/** Numbers the grid along the same two edges as the box's floor. The `chosen` x1 and x2, if any, come first. */
function numberGrid(overlay, grid, chosen) {
  grid.forEach((lines, axis) => {
    const own = lineNumbered(lines, chosen[axis]);
    if (own) overlay.beside(`${AXIS_NAMES[axis]} chosen-number`, signed(own.number), ...own.ends, STRAIGHT_ON);
    for (const line of thinned(overlay.view, lines, LEAST_NUMBER_GAP)) {
      if (line !== own) overlay.beside(AXIS_NAMES[axis], signed(line.number), ...line.ends, STRAIGHT_ON);
    }
  });
  grid.forEach((lines, axis) => {
    const [start, end] = [0, 1].map((k) => between(lines[0].ends[k], lines.at(-1).ends[k], 0.5));
    overlay.beside("axis", AXIS_NAMES[axis], start, end, BEYOND_NUMBERS);
  });
}

/** From a corner down to the grid, and on along the grid's lines to its first two integers. */
function drawLineDown(overlay, grid, point, integers) {
  const foot = footOn(grid, point);
  const toNumbers = grid.map((lines, axis) => [foot, lineNumbered(lines, integers[axis]).ends[0]]);
  overlay.lines("chosen-lines", [[point, foot], ...toNumbers]);
  overlay.dots("chosen-foot", [foot]);
  overlay.keepLineClear(point, foot);
}
