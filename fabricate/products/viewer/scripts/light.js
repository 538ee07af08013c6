// The light and the tints, which both painters share. The strengths were found by trial.

// Seen from the viewpoint, a groove's walls are edge on and its floor is parallel to the tile, so only a shadow shows
// it. The lamps stand a quarter turn apart round the line of sight, so that no groove runs towards both.
const LAMPS = [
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

/** How bright a face with this normal is, where no shadow falls. */
function brightness(normal, towardsCamera) {
  let sum = ROOM_LIGHT + CAMERA_LIGHT * Math.abs(dot(normal, towardsCamera));
  sum += BOUNCED_LIGHT * Math.max(0, -dot(normal, LAMPS[0].from));
  for (const lamp of LAMPS) sum += lamp.strength * Math.max(0, dot(normal, lamp.from));
  return Math.min(1, sum);
}

/** 0 on the line of sight, rising to 1 a little way off it. */
function asideOf(view) {
  const fullyAsideAt = 1 / 6; // radians
  return Math.min(1, Math.acos(clamp(view.towards[2], -1, 1)) / fullyAsideAt);
}

/** How much shading shows. A thing is always lit; the bare surface becomes the plain tiling at the viewpoint. */
function shadingOf(shape, scene, view) {
  if (shape.evenLight) return 0;
  return shape.bare ? asideOf(view) * (1 - scene.opened) : 1;
}

/** How bright a shape is without shading. A wall's shadow fades at the viewpoint, where it would double each line. */
function evenLightOf(shape, view) {
  return mix(1, shape.evenLight ?? 1, asideOf(view));
}

/** How strongly the chosen body is tinted. A piece that is lifted out needs no tint, and shows its own colours. */
function chosenTintOf(scene) {
  const untintedAt = 0.2; // of the way to flat
  return scene.shape.bare ? CHOSEN_TINT : CHOSEN_TINT * Math.max(0, 1 - scene.opened / untintedAt);
}

/** How bold lines are. They fade when tiles are only a few pixels wide, or they would hide the colours. */
function boldnessOf(scene, view) {
  const fullyBoldAt = 10; // pixels to a tile
  return clamp((scene.tileSize * view.scale) / fullyBoldAt, 0.25, 1);
}
