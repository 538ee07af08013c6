// The opening: a pause at the side, and then a glide to the viewpoint. It plays once, and only while it can be seen.

const READING_MS = 3200; // for a glance at the model, and a sentence of ten words
const PATIENCE_MS = 7000; // for what is being built to take the place of its preview
const OPENING_GLIDE_MS = 2600; // slower than a button's, so that the tiles are seen to fall into place

class Opening {
  /** `onChange` asks for a frame. */
  constructor(camera, canvas, onChange) {
    this.camera = camera;
    this.onChange = onChange;
    this.isDue = false;
    this.pause = null; // in ms, once there is a model to pause on
    this.timer = null;
    this.glide = null;
    this.isOnScreen = false;

    new IntersectionObserver((entries) => {
      this.isOnScreen = entries.at(-1).isIntersecting;
      this.restartPause();
    }).observe(canvas);
    document.addEventListener("visibilitychange", () => this.restartPause());
    // A screen reader presses a button with a click alone.
    for (const name of ["pointerdown", "keydown", "click"]) addEventListener(name, () => this.end(), { capture: true });
  }

  get isPlaying() {
    return this.isDue || (this.glide !== null && this.glide === this.camera.glide);
  }

  get canBeSeen() {
    return this.isOnScreen && !document.hidden;
  }

  /** Goes back to the side, to play for the next model. */
  rewind() {
    this.camera.reset();
    this.isDue = !prefersReducedMotion();
    this.pause = null;
    this.restartPause();
  }

  /** A new model gets the whole pause, if the glide has not begun. */
  pauseOnModel(isBeingBuilt) {
    this.pause = isBeingBuilt ? PATIENCE_MS : READING_MS;
    this.restartPause();
  }

  restartPause() {
    clearTimeout(this.timer);
    this.timer = null;
    if (this.isDue) this.onChange();
  }

  /** The pause is timed from a painted frame, since the first can take seconds. */
  notePainted() {
    if (!this.isDue || this.pause === null || !this.canBeSeen) return;
    this.timer ??= setTimeout(() => this.startGlide(), this.pause);
  }

  startGlide() {
    this.isDue = false;
    this.camera.glideTo(VIEWPOINT, OPENING_GLIDE_MS);
    this.glide = this.camera.glide;
    this.onChange();
  }

  /** Leaves the camera where it is. What the visitor does before there is anything to see does not count. */
  end() {
    if (!this.isPlaying || this.pause === null || !this.canBeSeen) return;
    clearTimeout(this.timer);
    this.isDue = false;
    this.camera.glide = null;
    this.onChange();
  }
}
