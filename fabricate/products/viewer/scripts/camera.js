// The camera circles the scene, and at the viewpoint it is as far away as a person really looks from.
// Zooming changes its lens and does not move it, so the view from the viewpoint stays true at any size.

const FILL = 0.94; // of the canvas's width or height
const GLIDE_MS = 1400;
const ZOOMS = [0.4, 60];
const LEAST_RANGE = 3; // in radii of the scene: from nearer, a view of all of it is badly stretched
const MOST_RANGE = 8; // radii; the viewpoint may be far off, but a person walks up to a model to see it whole
const NEAREST = 1 / 50; // of the range; anything nearer is not drawn
const AT_VIEWPOINT = 0.01; // radians from the line of sight; less than one press of an arrow key
const ROOM_IN_CLOSE_UP = 1.5; // the surface slopes, so from the side it is wider than from the viewpoint
const CLOSED_IN_AT = 0.2; // of the way to flat, so that most of the flattening is seen from close by
const LEAN = 0.4; // the overview rises by this share of the viewpoint's height, to see a thing that faces upwards
const FACING_WALL = { turn: 0.25, tilt: -0.12 }; // added to the overview, so that a shadow is hardly foreshortened

// `seated` runs from 0, which frames the whole scene, to 1, which frames the surface from the viewpoint.
// `closeUp` does that framing alone, for an exhibit, whose panels are tiny in a view of its whole room.
// `stood` runs to 1 as a thing that lies down is stood up, so that the lattice's grid is level under it.
// The pan is in radii of the scene, so that it suits the next model too.
const OVERVIEW = { turn: -0.75, tilt: 0.3, zoom: 1, pan: ORIGIN, seated: 0, closeUp: 0, stood: 0 };
const FIRST_VIEW = { ...OVERVIEW, closeUp: 1 };
const FACING_PIECE = { ...OVERVIEW, turn: 0, tilt: 0, stood: 1 }; // a paper piece that is held out flat
const VIEWPOINT = { turn: 0, tilt: 0, zoom: 1, pan: ORIGIN, seated: 1, closeUp: 0, stood: 0 };

const prefersReducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

class Camera {
  constructor() {
    this.reset();
    this.fit = null;
  }

  reset() {
    Object.assign(this, FIRST_VIEW);
    this.glide = null;
  }

  orbit(scene, right, up) {
    this.glide = null;
    this.turn += right;
    const rise = this.riseFor(scene);
    this.tilt = clamp(this.tilt + up, -Math.PI / 2 - rise, Math.PI / 2 - rise);
  }

  zoomBy(factor) {
    this.glide = null;
    this.zoom = clamp(this.zoom * factor, ...ZOOMS);
  }

  /** Slides the picture by this many pixels of the view. */
  slide(scene, view, right, down) {
    this.glide = null;
    const shift = add(times(view.right, -right), times(view.up, down));
    this.pan = add(this.pan, times(shift, 1 / (view.scale * scene.bounds.radius)));
  }

  /** It jumps instead, for a visitor who prefers reduced motion. */
  glideTo(goal, duration = GLIDE_MS) {
    if (prefersReducedMotion()) {
      Object.assign(this, goal, { glide: null });
      return;
    }
    const shortWayRound = Math.atan2(Math.sin(this.turn - goal.turn), Math.cos(this.turn - goal.turn));
    const from = { ...this, turn: goal.turn + shortWayRound, glide: null };
    this.glide = { from, goal, duration, ends: performance.now() + duration };
  }

  /** Undoes any zoom and pan. A glide that is under way still arrives. */
  recentre() {
    const { turn, tilt, seated, closeUp, stood } = this;
    this.glideTo(this.glide?.goal ?? { turn, tilt, seated, closeUp, stood, zoom: 1, pan: ORIGIN });
  }

  /** Moves on along the glide, if there is one. */
  advance() {
    if (!this.glide) return;
    const { from, goal, duration, ends } = this.glide;
    const timeLeft = Math.max(0, ends - performance.now()) / duration;
    const wayLeft = timeLeft * timeLeft * (3 - 2 * timeLeft); // smoothstep, to start and stop gently
    for (const name of ["turn", "tilt", "zoom", "seated", "closeUp", "stood"]) {
      this[name] = mix(goal[name], from[name], wayLeft);
    }
    this.pan = between(goal.pan, from.pan, wayLeft);
    if (timeLeft === 0) this.glide = null;
  }

  uprightFor(scene) {
    return unit(between(scene.shape.up, Y, this.stood));
  }

  /** The tilt that is added for a thing whose viewpoint is not level with it, or that has a wall. */
  riseFor(scene) {
    if (scene.hasWall) return FACING_WALL.tilt * (1 - this.seated);
    return Math.asin(clamp(this.uprightFor(scene)[2], -1, 1)) * mix(LEAN, 1, this.seated);
  }

  /** The camera's directions. It turns about the thing's own upright, and at the viewpoint they are x, y and z. */
  axesFor(scene) {
    const upright = this.uprightFor(scene);
    const frontRight = rightOf(upright);
    const tilt = clamp(this.tilt + this.riseFor(scene), -Math.PI / 2, Math.PI / 2);
    const roll = -Math.atan2(frontRight[1], frontRight[0]) * this.seated;
    const turn = this.turn + (scene.hasWall ? FACING_WALL.turn * (1 - this.seated) : 0);

    const levelRight = turned(frontRight, upright, turn);
    const towards = turned(cross(levelRight, upright), levelRight, -tilt);
    const right = turned(levelRight, towards, roll);
    return { right, up: cross(towards, right), towards };
  }

  /**
   * All that a painter needs for a canvas of this size: the camera's place and axes, its `range` from what it looks
   * at, the `scale` there in pixels to the millimetre, and its `focal` length in pixels.
   * It closes in on the surface as that is `pressed` flat, since all else is then gone.
   */
  view(scene, width, height, pressed = 0) {
    if (this.fit?.framed !== scene.framed) this.fit = scene.hasWall ? closeFit(scene) : ballFit(scene);
    const whole = this.fit;
    const atFirst = scene.floor && scene.finished ? this.closeUp : 0;
    const closeUp = mix(atFirst, 1 - this.seated, Math.min(1, pressed / CLOSED_IN_AT));
    // A piece that is held out flat may be larger than the model, so the camera steps back for it.
    const seated = (this.seated + closeUp) * (1 - scene.heldOut);
    const surfaceReach = scene.surfaceReach * mix(1, ROOM_IN_CLOSE_UP, closeUp * (1 - pressed));

    const range = mix(whole.range, scene.distance, seated);
    const [across, high] = whole.reaches.map((reach) => mix(reach, surfaceReach, seated));
    const target = add(between(whole.middle, ORIGIN, seated), times(this.pan, scene.bounds.radius));
    const scale = (this.zoom * FILL * Math.min(width / across, height / high)) / 2;
    const axes = this.axesFor(scene);
    const place = add(target, times(axes.towards, range));
    return { ...axes, place, range, scale, focal: scale * range, near: NEAREST * range, width, height };
  }
}

/** What the overview looks at, from what range, and how far it reaches across and up. A ball fits from every side. */
function ballFit({ framed, distance }) {
  const { middle, radius } = framed;
  const range = clamp(distance, LEAST_RANGE * radius, MOST_RANGE * radius);
  const reach = radius / Math.sqrt(1 - (radius / range) ** 2);
  return { framed, middle, range, reaches: [reach, reach] };
}

/** The same for a torch, a print and a shadow. They stand in a row, and would be tiny in their ball. */
function closeFit(scene) {
  const framed = scene.framed;
  const range = MOST_RANGE * framed.radius;
  const { right, up, towards } = new Camera().axesFor(scene);
  const inOverview = (point) => {
    const fromMiddle = subtract(point, framed.middle);
    return seenAt([right, up, towards].map((axis) => dot(axis, fromMiddle)), range);
  };
  const seen = boundsOf(...scene.framedPoints.map((points) => movedPoints(points, inOverview)));
  const middle = add(framed.middle, add(times(right, seen.middle[0]), times(up, seen.middle[1])));
  const [across, high] = subtract(seen.high, seen.middle);
  const headroom = 1.25; // for the wall round the shadow, and the table under the print
  return { framed, middle, range, reaches: [across, headroom * high] };
}

function isAtViewpoint(scene, view) {
  return length(subtract(view.place, times(Z, scene.distance))) < AT_VIEWPOINT * scene.distance;
}

/** The direction from the camera through a pixel. */
function rayThrough(view, x, y) {
  const across = add(times(view.right, x - view.width / 2), times(view.up, view.height / 2 - y));
  return subtract(across, times(view.towards, view.focal));
}
