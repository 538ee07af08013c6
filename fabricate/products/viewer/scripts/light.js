// The light and the tints, which both painters share. The strengths were found by trial.

// A thing has one lamp or two, placed as its own instructions say.
const MOST_LAMPS = 2;
const FROM_THE_LEFT = [{ from: unit([-0.75, 0.3, 0.75]), strength: 0.42 }]; // the way that the surface faces
const BESIDE_THE_EYE = [{ from: unit([-0.1, 0.22, 0.92]), strength: 0.45 }]; // as on an exhibit's floor template
const FROM_THE_EYE = [{ from: Z, strength: 0.45 }]; // the sun or the torch that throws a shadow
// Seen from the viewpoint, a groove's walls are edge on and its floor is parallel to the tile, so only a shadow shows
// it. The lamps stand a quarter turn apart round the line of sight, so that no groove runs towards both.
const ACROSS_GROOVES = [
  { from: unit([-0.45, 0.55, 1]), strength: 0.33 },
  { from: unit([0.55, 0.45, 1]), strength: 0.2 },
];
const ROOM_LIGHT = 0.52;
const CAMERA_LIGHT = 0.16; // these two shape the sides that no lamp reaches
const BOUNCED_LIGHT = 0.22;

const HIGHLIGHT = [228, 87, 46];
const CHOSEN_TINT = 0.65;
const NEW_TINT = 0.3; // for the bodies that arrive in this step
const LINE_FADE = [0.2, 1.1]; // pixels from a line, over which its ink fades out

function lampsOf({ shape, hasWall }) {
  if (hasWall) return FROM_THE_EYE;
  if (shape.person) return BESIDE_THE_EYE;
  return shape.solid && !shape.backdrop ? ACROSS_GROOVES : FROM_THE_LEFT;
}

/** How bright a face with this normal is, where no shadow falls. */
function brightness(normal, towardsCamera, lamps) {
  let sum = ROOM_LIGHT + CAMERA_LIGHT * Math.abs(dot(normal, towardsCamera));
  sum += BOUNCED_LIGHT * Math.max(0, -dot(normal, lamps[0].from));
  for (const lamp of lamps) sum += lamp.strength * Math.max(0, dot(normal, lamp.from));
  return Math.min(1, sum);
}

/** 0 on the line of sight, rising to 1 a little way off it. */
function asideOf(view) {
  const fullyAsideAt = 1 / 6; // radians
  return Math.min(1, Math.acos(clamp(view.towards[2], -1, 1)) / fullyAsideAt);
}

/** A print does, since only light and shade show the tiles in one colour. */
const keepsShading = (shape) => !(shape.bare || shape.hinges || shape.person);

/**
 * How much shading shows. On a screen, what a well-placed lamp leaves of it still makes rhombs look like cubes, so it
 * fades out at the viewpoint.
 */
function shadingOf(shape, scene, view) {
  if (shape.evenLight) return 0;
  if (keepsShading(shape)) return 1;
  return Math.max(asideOf(view) * (1 - scene.pressed), liftedOutOf(scene));
}

/** 0 while every paper piece is in its place, rising to 1 as one begins to unfold. */
function liftedOutOf(scene) {
  const fullyOutAt = 0.2; // of the way to flat
  return Math.min(1, scene.heldOut / fullyOutAt);
}

/** How bright a shape is without shading. A wall's shadow fades at the viewpoint, where it would double each line. */
function evenLightOf(shape, view) {
  return mix(1, shape.evenLight ?? 1, asideOf(view));
}

/** How strongly the chosen body is tinted. A piece that is lifted out needs no tint, and shows its own colours. */
function chosenTintOf(scene) {
  return CHOSEN_TINT * (1 - liftedOutOf(scene));
}

/** How bold lines are. They fade when tiles are only a few pixels wide, or they would hide the colours. */
function boldnessOf(scene, view) {
  const fullyBoldAt = 10; // pixels to a tile
  return clamp((scene.tileSize * view.scale) / fullyBoldAt, 0.25, 1);
}
