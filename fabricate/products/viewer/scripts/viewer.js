// Joins the controls, the scene, the camera and a painter.

const MOST_PIXELS_PER_CSS_PIXEL = 2; // a phone's third costs more than it shows
const MOST_TILES_MULTISAMPLED = 2000; // it is slow without a graphics card, and the shader smooths lines anyway

/**
 * Builds a viewer that fills the element. Its `show(model)` keeps the camera and the chosen thing.
 * After `rewind()`, the next model is shown with the opening, which waits a while for one that `isBeingBuilt`.
 */
function createViewer(element) {
  const camera = new Camera();
  let model = null;
  let surface = null;
  let chosenScene = null;
  let scene = null; // the one that is shown: the chosen one, or its bare surface while that is flattened
  let wantedLabel = null; // remembered while a model lacks that thing, as a quick preview does
  let lattice = null; // while it is shown
  let gl = null;
  let painter = null;
  let frameAsked = false;

  /** An action that changes the view. It does nothing before there is a model. */
  const moving = (action) => (...given) => {
    if (!scene) return;
    opening.end();
    action(...given);
    askForFrame();
  };
  /** An action that changes what the controls say, too. */
  const changing = (action) => moving((...given) => {
    action(...given);
    controls.reflect(chosenScene, scene, lattice);
  });
  /** An action on the thing itself, which comes back if it was flattened. */
  const building = (action) => changing((...given) => {
    scene = chosenScene;
    if (lattice) toggleLattice();
    action(...given);
  });
  // The lattice's own view is close already.
  const viewOfSize = (width, height) => camera.view(chosenScene, width, height, lattice ? 0 : scene.pressed);
  const viewInCssPixels = () => viewOfSize(canvas.clientWidth, canvas.clientHeight);

  const actions = {
    orbit: moving((right, up) => camera.orbit(chosenScene, right, up)),
    pan: moving((right, down) => camera.slide(chosenScene, viewInCssPixels(), right, down)),
    zoom: moving((factor) => camera.zoomBy(factor)),
    goToViewpoint: moving(() => camera.glideTo(VIEWPOINT)),
    showAll: moving(showAll),
    pick: changing((x, y) => {
      const view = viewInCssPixels();
      if (lattice) lattice.chooseAt(scene, view, [x, y]);
      else scene.pick(scene.bodyOnRay(view.place, rayThrough(view, x, y)));
    }),
    chooseNext: changing((way) => (lattice ?? scene).chooseNext(way)),
    chooseNextEdge: changing(() => lattice?.chooseNextEdge()),
    chooseNothing: changing(() => (lattice ?? scene).choose(NONE)),
    goToStep: building((step) => scene.goToStep(step)),
    stepBy: building((way) => scene.goToStep(scene.step + way)),
    unfold: building(unfold),
    flatten: changing(flatten),
    toggleLattice: changing(toggleLattice),
    showThing(label) {
      wantedLabel = label;
      setScene();
    },
  };

  const controls = new Controls(element, actions);
  const canvas = controls.canvas;
  const overlay = new Overlay(controls.part("overlay"));
  const opening = new Opening(camera, canvas, askForFrame);

  /** A canvas keeps its first context, so the first model decides on multisampling. */
  function startPainter() {
    gl = canvas.getContext("webgl2", { antialias: surface.stepOfBody.length < MOST_TILES_MULTISAMPLED });
    painter = gl ? new WebglPainter(gl) : new PlainPainter(canvas.getContext("2d"));
  }

  function setScene() {
    const thing = model.things.find(({ label }) => label === wantedLabel) ?? model.things[0];
    const shape = thing && wantedLabel !== SURFACE_LABEL ? thingShape(thing) : surface;
    chosenScene = new Scene(model, surface, shape, askForFrame);
    scene = chosenScene;
    controls.reflect(chosenScene, scene, lattice);
    if (lattice) showAll();
    askForFrame();
  }

  function showAll() {
    camera.glideTo(lattice ? latticeGoal(chosenScene, lattice, canvas.clientWidth, canvas.clientHeight) : OVERVIEW);
  }

  function toggleLattice() {
    lattice = lattice ? null : new Lattice(model, surface);
    flatten(0);
    scene.finish(); // the lattice has every corner, so the thing needs every part
    showAll();
  }

  function unfold(share) {
    if (scene.heldOut === 0) camera.glideTo(isAtViewpoint(scene, viewInCssPixels()) ? VIEWPOINT : FACING_PIECE);
    scene.pose(share);
  }

  /** Only the bare surface can be pressed flat, so it takes a thing's place until the share is 0 again. */
  function flatten(share) {
    if (share > 0 && scene.pressed === 0 && !lattice) camera.recentre();
    chosenScene.pose(0);
    if (share === 0) scene = chosenScene;
    else if (!scene.shape.bare) scene = new Scene(model, surface, surface, askForFrame);
    scene.pose(share);
  }

  function askForFrame() {
    if (frameAsked) return;
    frameAsked = true;
    requestAnimationFrame(() => {
      frameAsked = false;
      draw();
    });
  }

  function draw() {
    const density = gl ? Math.min(devicePixelRatio, MOST_PIXELS_PER_CSS_PIXEL) : 1;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * density));
    if (!scene || width === 0 || height === 0) return;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    camera.advance();
    const view = viewOfSize(width, height);
    painter.paint(scene, view);
    overlay.begin(viewInCssPixels());
    if (lattice) drawLattice(overlay, scene, lattice);
    else drawSeamNumbers(overlay, scene);
    const isOnItsWay = opening.isPlaying || camera.glide !== null;
    controls.announce(lattice ? headlineOfLattice(scene, lattice) : headlineOf(scene, view, isOnItsWay));
    opening.notePainted();
    if (camera.glide) askForFrame();
  }

  followPointers(canvas, actions);
  followKeys(controls.root, actions);
  new ResizeObserver(draw).observe(canvas);
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault()); // which asks to have it back
  canvas.addEventListener("webglcontextrestored", () => {
    startPainter();
    askForFrame();
  });

  return {
    rewind() {
      wantedLabel = null;
      lattice = null;
      opening.rewind();
    },
    show(newModel, isBeingBuilt = false) {
      model = newModel;
      surface = surfaceShape(model);
      lattice &&= new Lattice(model, surface);
      if (!painter) startPainter();
      controls.offer([...model.things.map(({ label }) => label), SURFACE_LABEL]);
      setScene();
      opening.pauseOnModel(isBeingBuilt);
    },
  };
}
