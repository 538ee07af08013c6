// What stands round a thing. A floor, a table and a plain figure of a person give an exhibit its scale.
// An open print has a backdrop: a wall that catches its shadow, or a dark mat.

const FLOOR_COLOUR = [240, 236, 228];
const TABLE_COLOUR = [250, 248, 244];
const PERSON_COLOUR = [128, 146, 168];
const PERSON_GAP = 450; // mm from the exhibit's side to the person's middle
const FLOOR_MARGIN = 500; // mm
const TABLE_THICKNESS = 30; // mm
const CLEARANCE = 1; // mm under what stands on the floor or table, or the two would flicker
const HAIR = 0.2; // mm; the same for a print, which is seen from much nearer
const ROUND_SIDES = 32;

const WALL_COLOUR = [255, 252, 242];
const WOOD_COLOUR = [255, 236, 204];
const MAT_COLOUR = [40, 42, 48];
const TORCH_COLOUR = [84, 90, 100];
const GLOW_COLOUR = [255, 214, 92];
const SHADOW_LIGHT = 0.2; // the share of the wall's brightness that is left in the shadow
// These four are in reaches of the surface, which is half its width as seen.
const WALL_GAP = 5.5; // behind the print, so that in the overview the print does not hide its shadow
const BACKDROP_MARGIN = 0.4;
const BOARD_THICKNESS = 0.12; // of the table and the wall
const FARTHEST_FRAMED_TORCH = 16; // to take in a farther one, the overview would make the shadow too small to read

// A person 1.7 m tall. Each limb is a stack of level ovals, from below: [x, height, half width, half depth] in mm.
const TRUNK = [
  [0, 800, 150, 90], [0, 920, 172, 110], [0, 1080, 145, 95], [0, 1300, 178, 115], [0, 1400, 200, 85],
  [0, 1450, 55, 52], [0, 1490, 48, 52], [0, 1520, 66, 78], [0, 1600, 80, 96], [0, 1665, 62, 76], [0, 1700, 22, 28],
];
const LEG = [[105, 0, 48, 110], [105, 80, 36, 45], [100, 340, 56, 60], [97, 480, 54, 58], [85, 900, 86, 95]];
const ARM = [[262, 740, 18, 30], [258, 860, 28, 34], [240, 1100, 42, 44], [200, 1370, 50, 55], [175, 1410, 25, 35]];

// A torch 90 mm long that points down, as stacks of ovals like the person's. Its lens is at height 0.
const TORCH = [[0, 1, 17, 17], [0, 16, 17, 17], [0, 30, 10, 10], [0, 90, 10, 10]];
const TORCH_LENS = [[0, 0.5, 0, 0], [0, 0.5, 18, 18], [0, 6, 18, 18]];

/** All the `scenery` round a shape, the part of it that is `framed` with the shape, and any `floor` among it. */
function surroundingsOf(shape, eye, reach) {
  if (shape.person) return roomFor(shape);
  if (shape.backdrop?.kind === "wall") return wallFor(shape, eye, reach);
  if (shape.backdrop?.kind === "mat") return { scenery: [matUnder(shape, reach)], framed: [] };
  return { scenery: [], framed: [] };
}

/** A floor, and standing on it the person and any table. */
function roomFor(shape) {
  const { high, middle } = boundsOf(shape.points);
  const { floor: level, table: tableLevel = null } = shape.person;
  const [halfWidth, , halfDepth] = subtract(high, middle);
  const below = [middle[0], level, middle[2]];
  const standing = [];

  let side = high[0];
  if (tableLevel !== null) {
    const oval = [halfWidth, halfDepth].map((half) => Math.SQRT2 * half); // through the corners of the exhibit's box
    standing.push(tableShape(below, tableLevel - level - CLEARANCE, oval));
    side = middle[0] + oval[0];
  }
  const mirrored = (limb) => limb.map(([x, ...rest]) => [-x, ...rest]);
  const feet = [side + PERSON_GAP, level, Math.min(middle[2], PERSON_GAP)];
  standing.push(stackedOvals([TRUNK, LEG, mirrored(LEG), ARM, mirrored(ARM)], feet, PERSON_COLOUR));

  const radius = Math.hypot(feet[0] - middle[0], halfDepth) + FLOOR_MARGIN;
  // Rings, since the plain painter leaves out any triangle that reaches behind the camera.
  const rings = [1, 0.8, 0.6, 0.4, 0.2].map((share) => [0, -CLEARANCE, share * radius, share * radius]);
  const floor = stackedOvals([rings], below, FLOOR_COLOUR);
  return { scenery: [...standing, floor], framed: standing, floor };
}

/** A table under the print, a wall behind it with the shadows of both, and a torch at the eye if there is one. */
function wallFor(shape, eye, reach) {
  const { low, high } = boundsOf(shape.points);
  const margin = BACKDROP_MARGIN * reach;
  const wallZ = low[2] - WALL_GAP * reach;
  const shadow = shadowOf(shape, eye, wallZ);

  // A torch's rays slope down, so the table ends where the print does, and lets them by.
  const tableLow = [low[0] - margin, low[1] - BOARD_THICKNESS * reach, eye ? low[2] : wallZ];
  const frontMargin = eye ? Math.min(margin, (eye - high[2]) / 2) : margin; // it must stop short of the torch
  const tableHigh = [high[0] + margin, low[1] - HAIR, high[2] + frontMargin];
  const table = boxShape(tableLow, tableHigh, WOOD_COLOUR);
  const tableShadow = shadowOf(table, eye, wallZ);

  const shaded = boundsOf(shadow.points, tableShadow.points);
  const wallLow = [shaded.low[0], shaded.low[1], wallZ - BOARD_THICKNESS * reach];
  const wallHigh = [shaded.high[0], shaded.high[1] + margin, wallZ - HAIR];
  const wall = { ...boxShape(wallLow, wallHigh, WALL_COLOUR), evenLight: 1 };
  const torch = eye ? torchAt(eye) : [];
  const framed = eye <= FARTHEST_FRAMED_TORCH * reach ? [shadow, ...torch] : [shadow];
  return { scenery: [table, wall, shadow, tableShadow, ...torch], framed };
}

/**
 * A planar shadow: the shape's own triangles, slid along the lines of sight onto the wall.
 * Unlike the lamps' shadow maps, it is sharp at any zoom and needs no WebGL.
 */
function shadowOf(shape, eye, wallZ) {
  const points = movedPoints(shape.points, (point) => seenAt(point, eye, wallZ));
  const triangles = [];
  shape.owners.forEach((_, triangle) => {
    const facesTheLight = normalOf(...cornersOf(shape, points, triangle))[2] > 0;
    if (facesTheLight) triangles.push(...shape.triangles.subarray(3 * triangle, 3 * triangle + 3));
  });
  return { ...sceneryShape(points, triangles, WALL_COLOUR), evenLight: SHADOW_LIGHT };
}

/** It lies wholly behind the eye, so it does not block the view from there. */
function torchAt(eye) {
  const aimed = (shape) => ({ ...shape, points: movedPoints(shape.points, ([x, y, z]) => [x, -z, eye + y]) });
  return [stackedOvals([TORCH], ORIGIN, TORCH_COLOUR), stackedOvals([TORCH_LENS], ORIGIN, GLOW_COLOUR)].map(aimed);
}

/** A dark sheet under a print that lies flat. It is made as a box in the table's own axes. */
function matUnder(shape, reach) {
  const up = unit(shape.up);
  const right = rightOf(up);
  const axes = [right, up, cross(right, up)];
  const { low, high } = boundsOf(movedPoints(shape.points, (point) => axes.map((axis) => dot(axis, point))));
  const margin = BACKDROP_MARGIN * reach;
  const matLow = [low[0] - margin, low[1] - 2 * HAIR, low[2] - margin];
  const matHigh = [high[0] + margin, low[1] - HAIR, high[2] + margin];
  const mat = boxShape(matLow, matHigh, MAT_COLOUR);
  const inViewFrame = (point) => axes.map((axis, k) => times(axis, point[k])).reduce(add);
  return { ...mat, points: movedPoints(mat.points, inViewFrame), evenLight: 1 };
}

/** The box between two corners. Bits 0, 1 and 2 of a corner's number say whether its x, y and z are high. */
function boxShape(low, high, colour) {
  const cornerAt = (corner) => [0, 1, 2].map((k) => (corner & (1 << k) ? high[k] : low[k]));
  const points = [0, 1, 2, 3, 4, 5, 6, 7].flatMap(cornerAt);
  const faces = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
  return sceneryShape(points, faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]), colour);
}

/** An oval table on one leg. `oval` is the half width and half depth of its top. */
function tableShape(place, height, oval) {
  const [foot, leg] = [0.55, 0.12].map((share) => oval.map((half) => share * half));
  const underside = height - TABLE_THICKNESS;
  const levels = [
    [0, foot], [TABLE_THICKNESS, foot], [TABLE_THICKNESS, leg], [underside, leg], [underside, oval], [height, oval],
  ];
  return stackedOvals([levels.map(([y, size]) => [0, y, ...size])], place, TABLE_COLOUR);
}

/** A shape of one colour, skinned over each stack of ovals and closed at its top. */
function stackedOvals(stacks, place, colour) {
  const points = [];
  const triangles = [];
  for (const stack of stacks) {
    const [topX, topHeight] = stack.at(-1);
    [...stack, [topX, topHeight, 0, 0]].forEach(([x, height, halfWidth, halfDepth], level) => {
      const ring = points.length / 3;
      for (let side = 0; side < ROUND_SIDES; side++) {
        const angle = (2 * Math.PI * side) / ROUND_SIDES;
        points.push(...add(place, [x + halfWidth * Math.sin(angle), height, halfDepth * Math.cos(angle)]));
        const [here, next] = [ring + side, ring + ((side + 1) % ROUND_SIDES)];
        if (level > 0) triangles.push(here - ROUND_SIDES, next - ROUND_SIDES, next, here - ROUND_SIDES, next, here);
      }
    });
  }
  return sceneryShape(points, triangles, colour);
}

function sceneryShape(points, triangles, colour) {
  const zeros = new Uint8Array(triangles.length / 3);
  return {
    scenery: true,
    points: new Float32Array(points),
    triangles: new Uint32Array(triangles),
    colours: zeros,
    owners: zeros,
    inked: zeros,
    palette: [colour],
    inks: [colour],
    solid: true,
    back: null,
    stepOfBody: [0],
  };
}
