// Where the camera goes to show the lattice.

const OVER_THE_GRID = { ...OVERVIEW, turn: -0.85, tilt: 0.45, stood: 1 }; // at the box's open corner
const WITHOUT_GRID = { ...OVER_THE_GRID, turn: -0.25, tilt: 0.15 }; // where few tiles hide each other
const ROOM_FOR_NUMBERS = 46; // pixels, on every side

/** A goal for the camera, from which the corners and the grid fill a canvas of this size. */
function latticeGoal(scene, lattice, ...size) {
  const [width, height] = size.map((pixels) => Math.max(pixels, 3 * ROOM_FOR_NUMBERS)); // a hidden canvas has no size
  const grid = lattice.gridUnder(scene.shape);
  const side = grid ? OVER_THE_GRID : WITHOUT_GRID;
  const ofGrid = (grid ?? []).flat().flatMap(({ ends }) => ends.flat());
  const points = new Float32Array([...lattice.surface.points, ...ofGrid]);
  const viewWith = (pan) => Object.assign(new Camera(), side, { pan }).view(scene, width, height);

  // The camera is first made to circle their middle, and then slid until their picture is centred.
  const unpanned = viewWith(ORIGIN);
  const target = subtract(unpanned.place, times(unpanned.towards, unpanned.range));
  const toMiddle = times(subtract(boundsOf(points).middle, target), 1 / scene.bounds.radius);
  const view = viewWith(toMiddle);
  const seen = boundsOf(movedPoints(points, (point) => [...pixelOf(view, point), 0]));
  const centring = Object.assign(new Camera(), { pan: toMiddle });
  centring.slide(scene, view, width / 2 - seen.middle[0], height / 2 - seen.middle[1]);

  const [across, high] = subtract(seen.high, seen.low);
  const zoom = Math.min((width - 2 * ROOM_FOR_NUMBERS) / across, (height - 2 * ROOM_FOR_NUMBERS) / high);
  return { ...side, pan: centring.pan, zoom: clamp(zoom, ...ZOOMS) };
}
