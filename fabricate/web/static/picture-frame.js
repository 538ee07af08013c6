// The picture under the tiling's outline. Dragging and zooming redraw it at once, and change the settings on release.
//
// Lengths are shares of the tiling's longer side, from its middle. The server gives the picture's size in these
// (views/picture_frame.py), so that all that is left to do here is to scale it and to shift it.

import { button, element } from "./dom.js";

const KEYS = { zoom: "paper.picture_zoom", right: "paper.picture_right", up: "paper.picture_up" };
const CENTRED = { zoom: 1, right: 0, up: 0 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const STEP = 0.01; // of the tiling, for each press of an arrow key
const LONG_STEP = 0.1; // with Shift
const VIEW = 1.2; // the frame's side, which leaves some of the picture in sight all round the tiling
const CROSS = "M-.03 0h.06M0 -.03v.06"; // marks the middle
const HELP = "Drag the picture, or move it with the arrow keys. The model shows what is inside the outline.";

function drawn(tag, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(made, attributes);
  return made;
}

function set(shape, attributes) {
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
}

function within(limit, value) {
  return Math.max(-limit, Math.min(limit, value));
}

/** change(values, typedKey) asks for other settings. */
export function createPictureFrame(change) {
  const image = drawn("image", { preserveAspectRatio: "none" });
  const veil = drawn("path", { class: "veil" });
  const halo = drawn("path", { class: "halo" });
  const rim = drawn("path", { class: "rim" });
  const drawing = drawn("svg", { viewBox: `${-VIEW / 2} ${-VIEW / 2} ${VIEW} ${VIEW}`, "aria-hidden": "true" });
  drawing.append(image, veil, halo, rim);
  const help = element("p", { id: "help-picture-frame", className: "help" }, HELP);
  const pad = element("div", { className: "pad", tabIndex: 0, ariaLabel: "The picture's place on the tiling" }, drawing);
  set(pad, { role: "application", "aria-describedby": help.id }); // so that a screen reader passes the arrow keys on
  // It holds the zoom's logarithm, so that 1 lies midway between the setting's limits of 0.1 and 10.
  const slider = element("input", { type: "range", min: -1, max: 1, step: 0.01 });
  const figure = element("span", { className: "figure", ariaHidden: "true" });
  const reset = button("link", "Reset", startAgain);
  reset.ariaLabel = "Reset: the picture's zoom and place";
  const zoomRow = element("div", { className: "row" }, element("label", {}, "Zoom", slider), figure, reset);
  const box = element("div", { className: "picture-frame", hidden: true }, pad, zoomRow, help);

  let upload = null; // the id of the picture
  let sizes = null; // of the picture and of the tiling
  let framing = CENTRED;
  let isUnsent = false; // whether the user has changed the framing, and not yet let go
  let isByKeys = false;
  let isAwaited = false; // whether to scroll to the frame when it is next shown
  let grip = null; // the pointer that drags, where it began, and the framing then

  /** The settings have changed. Another picture is not shown until its preview comes. */
  function follow(request) {
    if (request.values["paper.picture"] !== upload) box.hidden = true;
    upload = request.values["paper.picture"];
    isAwaited = false;
  }

  /** The frame lies far down the form, where someone who has just dropped a picture in would not find it. */
  function reveal() {
    isAwaited = true;
  }

  /** Show a preview's frame, or none. */
  function show(frame) {
    box.hidden = !frame;
    if (!frame) return;
    sizes = { picture: frame.picture, tiling: frame.tiling };
    if (image.getAttribute("href") !== frame.url) set(image, { href: frame.url });
    const outline = frame.outline.map((loop) => `M${loop.join(" ")}Z`).join("");
    set(veil, { d: `M-1 -1H1V1H-1Z${outline}` });
    for (const line of [halo, rim]) set(line, { d: outline + CROSS });
    if (!isUnsent) framing = frame.framing;
    draw();
    if (isAwaited) box.scrollIntoView({ block: "nearest" });
  }

  function draw() {
    const [width, height] = sizes.picture.map((side) => side * framing.zoom);
    const x = framing.right * sizes.tiling[0] - width / 2;
    const y = -framing.up * sizes.tiling[1] - height / 2;
    set(image, { x, y, width, height });
    slider.value = Math.log10(framing.zoom);
    figure.textContent = slider.ariaValueText = `${Math.round(framing.zoom * 100)}%`;
    reset.disabled = Object.keys(KEYS).every((name) => framing[name] === CENTRED[name]);
  }

  /** The picture goes no further than until its edge is at the tiling's middle, or its middle at the tiling's edge. */
  function adjust({ zoom, right, up }) {
    const reach = (axis) => Math.max(1, (sizes.picture[axis] * zoom) / sizes.tiling[axis]) / 2;
    framing = { zoom, right: within(reach(0), right), up: within(reach(1), up) };
    isUnsent = true;
    draw();
  }

  /** A run of key presses is one step for the back button, as typing is. */
  function release() {
    if (!isUnsent) return;
    isUnsent = false;
    const texts = Object.entries(KEYS).map(([name, key]) => [key, String(Number(framing[name].toFixed(3)))]);
    change(Object.fromEntries(texts), isByKeys ? "picture-frame" : null);
  }

  function startAgain() {
    pad.focus();
    isByKeys = false;
    adjust(CENTRED);
    release();
  }

  box.onpointerdown = () => {
    isByKeys = false;
  };
  box.onkeydown = () => {
    isByKeys = true;
  };

  pad.onpointerdown = (event) => {
    if (grip || event.button !== 0) return;
    pad.setPointerCapture(event.pointerId);
    grip = { pointer: event.pointerId, x: event.clientX, y: event.clientY, framing };
  };
  pad.onpointermove = (event) => {
    if (event.pointerId !== grip?.pointer) return;
    const perPixel = VIEW / drawing.getBoundingClientRect().width;
    const right = grip.framing.right + ((event.clientX - grip.x) * perPixel) / sizes.tiling[0];
    const up = grip.framing.up - ((event.clientY - grip.y) * perPixel) / sizes.tiling[1];
    adjust({ zoom: framing.zoom, right, up });
  };
  pad.onlostpointercapture = (event) => {
    if (event.pointerId !== grip?.pointer) return;
    grip = null;
    release();
  };

  pad.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return; // Alt and Left is the back button
    event.preventDefault();
    const step = event.shiftKey ? LONG_STEP : STEP;
    adjust({ zoom: framing.zoom, right: framing.right + arrow[0] * step, up: framing.up + arrow[1] * step });
  };
  pad.onkeyup = release;
  pad.onblur = release;

  // The move grows with the zoom, so that whatever is in the middle stays there.
  slider.oninput = () => {
    const zoom = Number((10 ** slider.valueAsNumber).toPrecision(3));
    const growth = zoom / framing.zoom;
    adjust({ zoom, right: framing.right * growth, up: framing.up * growth });
  };
  slider.onchange = release;
  slider.onpointerup = release; // a thumb that is let go where it began reports no change

  return { box, follow, reveal, show };
}
