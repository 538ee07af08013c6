// The number of each seam of the chosen paper piece, with the name of the piece across it, as the net prints them.

const showsSeams = ({ shape, chosen }) => Boolean(shape.seams) && chosen !== NONE;

function drawSeamNumbers(overlay, scene) {
  if (!showsSeams(scene)) return;
  if (scene.opened > 0) overlay.veilAllBut(scene.chosenTriangles, scene.opened);
  const seams = seamsOfChosenPiece(scene);
  const middles = seams.map(({ middle }) => middle);
  overlay.dots("halo", middles);
  overlay.dots("seam-dots", middles);
  overlay.keepClear(middles);
  overlay.keepLegendClear();

  let crowdedOut = 0;
  for (const { words, hasTab, middle, inside } of seams.filter((seam) => overlay.shows(seam.middle))) {
    if (!overlay.callout(hasTab ? "seam with-tab" : "seam without-tab", words, middle, inside)) crowdedOut++;
  }
  const legend = seams.some(({ hasTab }) => hasTab) ? [["with-tab", "tab"], ["without-tab", "no tab"]] : [];
  if (crowdedOut > 0) legend.push(["without-tab", `Zoom in for ${crowdedOut} more`]);
  overlay.legend(legend);
}

/** Each with its `middle` and a point just `inside` its face, where the fold has taken them. */
function seamsOfChosenPiece({ shape, points, chosen }) {
  const { numbers, mates, tabs, triangles, middles, outwards } = shape.seams;
  const own = [...numbers.keys()].filter((seam) => shape.owners[triangles[seam]] === chosen);
  return own.map((seam) => {
    const finished = cornersOf(shape, shape.points, triangles[seam]);
    const posed = cornersOf(shape, points, triangles[seam]);
    const middle = pointAt(middles, seam);
    const inside = subtract(middle, unit(pointAt(outwards, seam)));
    return {
      words: `${numbers[seam]} ${mates[seam]}`,
      hasTab: tabs[seam] === 1,
      middle: carried(middle, finished, posed),
      inside: carried(inside, finished, posed),
    };
  });
}

/** Where a point in the plane of a triangle goes, when the triangle moves rigidly from one place to another. */
function carried(point, from, to) {
  const axesOf = ([a, b, c]) => {
    const along = unit(subtract(b, a));
    return [along, cross(normalOf(a, b, c), along)];
  };
  const shares = axesOf(from).map((axis) => dot(axis, subtract(point, from[0])));
  return axesOf(to).reduce((sum, axis, k) => add(sum, times(axis, shares[k])), to[0]);
}
