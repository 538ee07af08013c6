// The large sentence under the picture, which says what is seen from where the camera is.
// A phone has room for two lines of about 40 letters, and one of them may be the invitation.

const AT_VIEWPOINT = 0.01; // radians from the line of sight; less than one press of an arrow key

/** The `sentence`, and an `invitation` for a visitor whom nothing is taking to the viewpoint. Either may be empty. */
function headlineOf(scene, view, isOnItsWay) {
  const isTakenApart = !scene.finished || (scene.opened > 0 && !scene.shape.bare);
  if (isTakenApart) return { sentence: "", invitation: "" };
  if (scene.opened > 0) return { sentence: whenFlattened(scene), invitation: "" };
  if (isAtViewpoint(scene, view)) return { sentence: fromViewpoint(scene), invitation: "" };
  return {
    sentence: asideOf(view) === 1 ? fromSide(scene) : "",
    invitation: isOnItsWay ? "" : invitationToViewpoint(scene),
  };
}

function isAtViewpoint(scene, view) {
  return length(subtract(view.place, times(Z, scene.distance))) < AT_VIEWPOINT * scene.distance;
}

function invitationToViewpoint({ shape, hasWall }) {
  if (hasWall) return "Go to the viewpoint to see why.";
  return shape.picture ? "Go to the viewpoint to see the picture." : "Go to the viewpoint to see the tiling.";
}

function fromSide({ shape, hasWall }) {
  if (hasWall) return "The shadow of this tangle is a tiling.";
  if (shape.backdrop) return "From the side, it is a maze of walls.";
  if (shape.person) return "From the side, it is a jumble of panels.";
  return "From the side, it looks like rubble.";
}

function fromViewpoint(scene) {
  const { shape, hasWall, showsRhombs } = scene;
  if (shape.picture) return "From the viewpoint, the pieces join into one flat picture.";
  if (!showsRhombs) return "Even from the viewpoint, the (1,2)-projection stretches the tiles.";
  // Without an eye point, the tiling is perfect only from infinitely far.
  const tiling = scene.eye ? "a perfect tiling of Penrose’s two rhombs" : "a tiling of Penrose’s two rhombs";
  if (hasWall) return `Seen from the light, its struts draw ${tiling}.`;
  if (shape.backdrop) return `From the viewpoint, its walls draw ${tiling}.`;
  return `From the viewpoint, it is ${tiling}.`;
}

function whenFlattened({ showsRhombs }) {
  if (!showsRhombs) return "Pressed flat along the lines of sight, its surface is a stretched tiling.";
  return "Pressed flat along the lines of sight, its surface is the tiling itself.";
}
