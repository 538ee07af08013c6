// Turns the mouse, fingers and keys into a viewer's actions. Distances are in CSS pixels.

const CLICK_SLACK = 6; // a press that moves less is a click
const PIXELS_PER_RADIAN = 200;
const WHEEL_PIXELS = 600; // scrolling this far zooms by a factor of e
const PIXELS_PER_WHEEL_LINE = 30;
const KEY_PIXELS = 16; // an arrow key acts as a drag of this length
const KEY_ZOOM = 1.2;
const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] };

function drag(actions, right, down, panning) {
  if (panning) actions.pan(right, down);
  else actions.orbit(-right / PIXELS_PER_RADIAN, down / PIXELS_PER_RADIAN);
}

function followPointers(canvas, actions) {
  const pointers = new Map();
  let travelled = 0;

  canvas.addEventListener("pointerdown", (event) => {
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const [before, now] = [pointers.get(event.pointerId), [event.clientX, event.clientY]];
    const [right, down] = [now[0] - before[0], now[1] - before[1]];
    pointers.set(event.pointerId, now);
    travelled += Math.hypot(right, down);

    const other = [...pointers.values()].find((place) => place !== now);
    if (other) {
      const gap = (place) => Math.max(1, Math.hypot(place[0] - other[0], place[1] - other[1]));
      actions.zoom(gap(now) / gap(before));
      actions.pan(right / 2, down / 2); // as the point between the two fingers moves
    } else {
      const otherButton = event.buttons > 1;
      drag(actions, right, down, event.shiftKey || otherButton);
    }
  });
  for (const name of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(name, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("click", (event) => {
    if (travelled < CLICK_SLACK) actions.pick(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());

  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * PIXELS_PER_WHEEL_LINE;
    actions.zoom(Math.exp(-pixels / WHEEL_PIXELS));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

/** Listens on the viewer's own element, so the rest of a page keeps its keys. */
function followKeys(element, actions) {
  const keys = {
    "+": () => actions.zoom(KEY_ZOOM),
    "=": () => actions.zoom(KEY_ZOOM), // the same key without Shift, on many keyboards
    "-": () => actions.zoom(1 / KEY_ZOOM),
    v: actions.goToViewpoint,
    a: actions.showAll,
    n: () => actions.chooseNext(1),
    p: () => actions.chooseNext(-1),
    l: actions.toggleLattice,
    e: actions.chooseNextEdge,
    escape: actions.chooseNothing,
  };
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const onSlider = event.target.matches("input");
    if (key in ARROWS && !onSlider) {
      const [right, down] = ARROWS[key];
      drag(actions, right * KEY_PIXELS, down * KEY_PIXELS, event.shiftKey);
    } else if (key in keys) {
      keys[key]();
    } else {
      return;
    }
    event.preventDefault();
  });
}
