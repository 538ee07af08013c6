// What the sliders do to a shape's points. Each function gives a new array.

const HELD_OUT = 0.15; // how far a flat piece hovers before the model, as a share of the model's radius

/** Every point slid this share of the way along its line of sight, to the plane z = 0. */
function flattened(shape, share, eye) {
  return movedPoints(shape.points, (point) => between(point, seenAt(point, eye), share));
}

/** One paper piece opened by this share. At 1 it is flat, and held before the model with its printed side out. */
function unfolded(shape, piece, share, bounds) {
  const points = shape.points.slice();
  const triangles = [...shape.owners.keys()].filter((triangle) => shape.owners[triangle] === piece);
  const numbersOf = (triangle) => [...shape.triangles.subarray(3 * triangle, 3 * triangle + 3)];
  const own = new Set(triangles.flatMap(numbersOf));
  const move = (motion) => own.forEach((n) => points.set(motion(pointAt(points, n)), 3 * n));
  const middleOfPiece = () => boundsOf([...own].flatMap((n) => pointAt(points, n))).middle;

  const home = middleOfPiece();
  openHinges(shape, own, share, points);

  // The first face has not turned, so its normal is that of the whole flat piece.
  const rootPoint = shape.hinges.first.find((n) => own.has(n));
  const rootTriangle = triangles.find((triangle) => numbersOf(triangle).includes(rootPoint));
  const facing = normalOf(...cornersOf(shape, shape.points, rootTriangle));
  const sideways = cross(facing, Z);
  const axis = length(sideways) > PARALLEL ? unit(sideways) : Y;
  const angle = share * Math.acos(clamp(facing[2], -1, 1));

  const middle = middleOfPiece();
  const held = [bounds.middle[0], bounds.middle[1], bounds.high[2] + HELD_OUT * bounds.radius];
  const place = between(home, held, share);
  move((point) => add(place, turned(subtract(point, middle), axis, angle)));
  return points;
}

/**
 * Opens the folds among the `own` points, and writes the result into `points`.
 * This is forward kinematics: a face turns about its own fold, and then moves as its parent does.
 * A motion is kept as the places to which it takes the origin and the three axes.
 */
function openHinges(shape, own, share, points) {
  const { first, parents, axes, angles } = shape.hinges;
  const still = { origin: ORIGIN, axes: [X, Y, Z] };
  const aimed = ({ axes: [x, y, z] }, way) => add(add(times(x, way[0]), times(y, way[1])), times(z, way[2]));
  const moved = (motion, point) => add(motion.origin, aimed(motion, point));

  const motions = new Map();
  for (let face = 0; face < first.length; face++) {
    if (!own.has(first[face]) || parents[face] < 0) continue;
    const parent = motions.get(parents[face]) ?? still;
    const pivot = pointAt(shape.points, axes[2 * face]);
    const fold = unit(subtract(pointAt(shape.points, axes[2 * face + 1]), pivot));
    const swung = (way) => turned(way, fold, share * angles[face]);
    const motion = {
      origin: moved(parent, subtract(pivot, swung(pivot))),
      axes: still.axes.map((axis) => aimed(parent, swung(axis))),
    };
    motions.set(face, motion);

    const end = first[face + 1] ?? points.length / 3;
    for (let n = first[face]; n < end; n++) points.set(moved(motion, pointAt(shape.points, n)), 3 * n);
  }
}
