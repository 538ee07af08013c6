// The large sentence under the picture, which says what is seen from where the camera is.
// A phone has room for two lines of about 40 letters, and one of them may be the invitation.

const BEHIND = (2 * Math.PI) / 3; // radians from the line of sight, beyond which hardly a tile's front is seen

/** The `invitation` says what to do next. Either may be empty. */
const headline = (sentence, invitation = "") => ({ sentence, invitation });

/** A visitor who `isOnItsWay` somewhere is not invited to the viewpoint. */
function headlineOf(scene, view, isOnItsWay) {
  if (showsSeams(scene)) return headline("Each label gives a seam’s number, and the piece that it joins.");
  if (scene.heldOut > 0) return headline("This piece has no seams to glue.");
  if (!scene.finished) return headlineOfStep(scene);

  const isThere = isAtViewpoint(scene, view);
  const invitation = isThere || isOnItsWay ? "" : invitationToViewpoint(scene);
  if (scene.pressed > 0) return headline(whenFlattened(scene), invitation);
  return headline(isThere ? fromViewpoint(scene) : fromElsewhere(scene, view), invitation);
}

function headlineOfLattice(scene, lattice) {
  const invitation = lattice.corner === NONE ? "Choose a corner or an edge." : "";
  if (!lattice.gridIn(scene)) return headline("Every corner is four integers.", invitation);
  return headline("Every corner stands over a point of a grid.", invitation);
}

function headlineOfStep({ shape, step }) {
  const sentence = shape.stepOfBody.includes(step) ? "What this step adds is tinted." : "This step adds no new part.";
  const hasSeamsToShow = shape.seams && shape.stepOfBody.some((arrival) => arrival <= step);
  return headline(sentence, hasSeamsToShow ? "Move Fold to see the seams’ numbers." : "");
}

function invitationToViewpoint({ shape, hasWall }) {
  if (hasWall) return "Go to the viewpoint to see why.";
  return shape.picture ? "Go to the viewpoint to see the picture." : "Go to the viewpoint to see the tiling.";
}

/** Just off the line of sight, it is neither a tiling nor a jumble. */
function fromElsewhere({ shape, hasWall }, view) {
  if (asideOf(view) < 1) return "";
  if (hasWall) return "The shadow of this tangle is a tiling.";
  if (view.towards[2] < Math.cos(BEHIND)) return "This is the view from behind.";
  if (shape.backdrop) return "From the side, it is a maze of walls.";
  if (shape.person) return "From the side, it is a jumble of panels.";
  return "From the side, it looks like rubble.";
}

function fromViewpoint({ shape, eye, hasWall, showsRhombs }) {
  const fromThere = shape.person?.ring ? "Through the visitor’s ring" : "From the viewpoint";
  if (shape.picture) return `${fromThere}, the pieces join into one flat picture.`;
  if (!showsRhombs) return "Even from the viewpoint, the (1,2)-projection stretches the tiles.";
  // Without an eye point, the tiling is perfect only from infinitely far.
  const tiling = eye ? "a perfect tiling of Penrose’s two rhombs" : "a tiling of Penrose’s two rhombs";
  if (hasWall) return `Seen from the light, its struts draw ${tiling}.`;
  if (shape.backdrop) return `From the viewpoint, its walls draw ${tiling}.`;
  if (keepsShading(shape)) return `From the viewpoint, its edges draw ${tiling}.`;
  return `${fromThere}, it looks flat: ${tiling}.`;
}

function whenFlattened({ pressed, showsRhombs }) {
  if (pressed < 1) return "Each corner slides on its line of sight.";
  return showsRhombs ? "Pressed flat, it is the tiling itself." : "Pressed flat, it is a stretched tiling.";
}
