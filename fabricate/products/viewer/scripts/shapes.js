// Unpacks the model into shapes. The bare surface and each thing become the same kind of shape:
//
//   points, triangles   flat arrays, in mm, counter-clockwise from outside
//   colours, owners     for each triangle, a number in the palette and the number of its body
//   inked               for each triangle, bit k is set if the side opposite corner k is a drawn line
//   palette, inks       [red, green, blue] from 0 to 255: the colours, and that of a line on each
//   stepOfBody          the step of the assembly at which each body arrives
//   nameOf(body)        what the caption calls a body
//   bare, scenery       set for the bare surface, and for all that surrounds a thing
//   evenLight           set for a backdrop and a shadow on it: how bright it is all over, whatever the lamps do
//   solid               closed, so it has no reverse side, and it casts shadows
//   back                the colour of the reverse side, or null if that is like the front

const SURFACE_LABEL = "Bare surface";
const DARK_INK = [51, 51, 51];
const LIGHT_INK = [235, 235, 235];
const DARKEST_FOR_DARK_INK = 70; // brightness out of 255, found by trial
const BLACK_PAINT = 64; // even black paint reflects some light, and without it a black structure has no shape

function unpack(text, Type) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let n = 0; n < bytes.length; n++) bytes[n] = letters.charCodeAt(n);
  return new Type(bytes.buffer);
}

function unpackIntegers({ bytes, values }) {
  return unpack(values, { 1: Int8Array, 2: Int16Array, 4: Int32Array }[bytes]);
}

/** The lattice's grid, or null: for x1 and for x2 its lines, each with its `number` and its two `ends`. */
function unpackGrid(grid) {
  if (!grid) return null;
  return grid.map(({ first, ends }) => {
    const points = unpack(ends, Float32Array);
    const line = (_, n) => ({ number: first + n, ends: [pointAt(points, 2 * n), pointAt(points, 2 * n + 1)] });
    return Array.from({ length: points.length / 6 }, line);
  });
}

const rgb = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const asPainted = (colour) => colour.map((part) => part + Math.max(0, BLACK_PAINT - Math.max(...colour)));
const inkOn = (colour) => (dot(colour, [0.3, 0.59, 0.11]) < DARKEST_FOR_DARK_INK ? LIGHT_INK : DARK_INK);

/** The bare surface, in which each tile is a body of two triangles. */
function surfaceShape(model) {
  const faces = unpack(model.faces, Uint32Array);
  const wide = unpack(model.wide, Uint8Array);
  const tintNumbers = unpack(model.tintNumbers, Uint8Array);
  const halves = [3, 0, 1, 1, 2, 3]; // the diagonal lies opposite the middle corner of each
  const allButTheDiagonal = 0b101;
  const owners = new Uint32Array(2 * wide.length).map((_, triangle) => Math.floor(triangle / 2));
  return {
    label: SURFACE_LABEL,
    bare: true,
    up: Y,
    points: unpack(model.points, Float32Array),
    triangles: new Uint32Array(6 * wide.length).map((_, n) => faces[4 * Math.floor(n / 6) + halves[n % 6]]),
    colours: owners.map((tile) => tintNumbers[tile]),
    owners,
    inked: new Uint8Array(owners.length).fill(allButTheDiagonal),
    palette: model.tints.map(rgb),
    inks: model.inks.map(rgb),
    solid: false,
    back: null,
    steps: [],
    stepOfBody: new Uint32Array(wide.length),
    nameOf(tile) {
      const name = `Tile ${tile}, ${wide[tile] ? "wide" : "narrow"}`;
      return model.places[tile] ? `${name}: ${model.places[tile]}` : name;
    },
  };
}

/** Something that will be built. */
function thingShape(thing) {
  const points = unpack(thing.points, Float32Array);
  const triangles = unpack(thing.triangles, Uint32Array);
  const palette = thing.palette.map(rgb).map(asPainted);
  return {
    label: thing.label,
    bare: false,
    up: thing.up,
    person: thing.person,
    backdrop: thing.backdrop,
    points,
    triangles,
    colours: unpack(thing.colours, Uint8Array),
    owners: unpack(thing.owners, Uint32Array),
    inked: inkedSides(points, triangles, unpack(thing.lines, Uint32Array)),
    palette,
    inks: palette.map(inkOn),
    solid: !thing.back,
    back: thing.back && rgb(thing.back),
    steps: thing.steps,
    stepOfBody: thing.bodies.map((body) => body.step),
    nameOf: (body) => thing.bodies[body].name,
    picture: thing.picture,
    hinges: thing.hinges && {
      first: unpack(thing.hinges.first, Uint32Array),
      parents: unpack(thing.hinges.parents, Int32Array),
      axes: unpack(thing.hinges.axes, Uint32Array),
      angles: unpack(thing.hinges.angles, Float32Array),
    },
    seams: thing.seams && {
      numbers: unpackIntegers(thing.seams.numbers),
      mates: thing.seams.mates.split(" "),
      tabs: unpack(thing.seams.tabs, Uint8Array),
      triangles: unpackIntegers(thing.seams.triangles),
      middles: unpack(thing.seams.middles, Float32Array),
      outwards: unpack(thing.seams.outwards, Int8Array),
    },
    grid: unpackGrid(thing.grid),
  };
}

/** Marks the sides of triangles that are lines. Painted with its triangle, a line never shows through the paper. */
function inkedSides(points, triangles, lines) {
  const inked = new Uint8Array(triangles.length / 3);
  if (lines.length === 0) return inked;

  // Sides are matched by where they lie, since a fold is listed for only one of its two faces.
  const places = Array.from({ length: points.length / 3 }, (_, n) => pointAt(points, n).join());
  const key = (a, b) => [places[a], places[b]].sort().join(" ");
  const drawn = new Set();
  for (let n = 0; n < lines.length; n += 2) drawn.add(key(lines[n], lines[n + 1]));

  for (let triangle = 0; triangle < inked.length; triangle++) {
    const corner = (k) => triangles[3 * triangle + (k % 3)];
    for (let k = 0; k < 3; k++) {
      if (drawn.has(key(corner(k + 1), corner(k + 2)))) inked[triangle] |= 1 << k;
    }
  }
  return inked;
}

/** The three corners of a triangle of the shape, taken from these points. */
const cornersOf = (shape, points, triangle) => [0, 1, 2].map((k) => pointAt(points, shape.triangles[3 * triangle + k]));

/** Where the line of sight through a point meets the plane at this z. Without an eye, that line runs along z. */
function seenAt([x, y, z], eye, planeZ = 0) {
  const spread = eye ? (eye - planeZ) / (eye - z) : 1;
  return [x * spread, y * spread, planeZ];
}
