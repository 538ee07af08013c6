// Arithmetic on points and directions, each an array [x, y, z].

const ORIGIN = [0, 0, 0];
const [X, Y, Z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const PARALLEL = 1e-6; // the sine of an angle too small to give a direction

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const mix = (from, to, share) => from + (to - from) * share;

const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
const subtract = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
const between = (a, b, share) => add(a, times(subtract(b, a), share));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const length = (a) => Math.sqrt(dot(a, a));
const unit = (a) => times(a, 1 / length(a));

/** The normal of a triangle, on the side from which its corners run counter-clockwise. */
const normalOf = (a, b, c) => unit(cross(subtract(b, a), subtract(c, a)));

/** The level direction to the right of the line of sight, for a thing with this way up. */
function rightOf(up) {
  const level = cross(up, Z);
  return length(level) > PARALLEL ? unit(level) : X;
}

/** Point number `n` of a flat array x, y, z, x, y, z… */
const pointAt = (points, n) => [points[3 * n], points[3 * n + 1], points[3 * n + 2]];

/** A new flat array, of what a function makes of each point. */
function movedPoints(points, move) {
  const moved = new Float32Array(points.length);
  for (let n = 0; n < points.length / 3; n++) moved.set(move(pointAt(points, n)), 3 * n);
  return moved;
}

/** A direction turned right-handed about a unit axis, by Rodrigues' formula. */
function turned(direction, axis, angle) {
  const along = times(axis, dot(axis, direction));
  const across = times(subtract(direction, along), Math.cos(angle));
  return add(add(along, across), times(cross(axis, direction), Math.sin(angle)));
}

/** The box round some flat arrays of points, and the ball round them that has the box's middle. */
function boundsOf(...arrays) {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const points of arrays) {
    points.forEach((value, n) => {
      low[n % 3] = Math.min(low[n % 3], value);
      high[n % 3] = Math.max(high[n % 3], value);
    });
  }
  const middle = between(low, high, 0.5);
  let radius = 0;
  for (const points of arrays) {
    for (let n = 0; n < points.length / 3; n++) radius = Math.max(radius, length(subtract(pointAt(points, n), middle)));
  }
  return { low, high, middle, radius };
}
