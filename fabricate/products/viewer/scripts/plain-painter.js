// Paints a scene without WebGL, pixel by pixel with a depth buffer.
// Sorting the triangles would be simpler, but puts long ribs and walls in front of what hides them.

const CREVICE_PIXELS = 2; // how far to each side a pixel looks for higher ground
const CREVICE_DEPTH = 0.5; // mm
const CREVICE_LIGHT = 0.65;

class PlainPainter {
  constructor(pen) {
    this.pen = pen;
    this.frame = null;
    this.nearness = null; // for each pixel, 1 / depth, which unlike depth varies evenly across a triangle
    this.picture = null;
  }

  paint(scene, view) {
    if (this.frame?.width !== view.width || this.frame?.height !== view.height) {
      this.frame = new ImageData(view.width, view.height);
      this.nearness = new Float32Array(view.width * view.height);
    }
    if (scene.image !== this.picture?.image) this.picture = scene.image && pixelsOf(scene.image);
    this.frame.data.fill(0);
    this.nearness.fill(0);
    for (const shape of scene.shapes) this.paintShape(shape, scene, view);
    if (scene.lampsCastShadows) this.darkenCrevices(view);
    this.pen.putImageData(this.frame, 0, 0);
  }

  paintShape(shape, scene, view) {
    const points = scene.pointsOf(shape);
    const onCanvas = projected(points, view);
    const lamps = lampsOf(scene);
    const shading = shadingOf(shape, scene, view);
    const evenLight = evenLightOf(shape, view);
    const boldness = boldnessOf(scene, view);

    shape.owners.forEach((body, triangle) => {
      if (!shape.scenery && !scene.shows(body)) return;
      const corners = cornersOf(shape, onCanvas, triangle);
      if (corners.some(([, , nearness]) => nearness <= 0 || nearness > 1 / view.near)) return;
      const facesUs = doubleArea(...corners) < 0; // y runs down the canvas
      if (shape.solid && !facesUs) return;

      const normal = times(normalOf(...cornersOf(shape, points, triangle)), facesUs ? 1 : -1);
      const light = mix(evenLight, brightness(normal, view.towards, lamps), shading);
      const tint = shape.scenery ? 0 : tintOf(scene, body);
      const lit = (colour) => times(between(colour, HIGHLIGHT, tint), light);

      const number = shape.colours[triangle];
      const reverse = shape.back && !facesUs;
      const colour = lit(reverse ? shape.back : shape.palette[number]);
      let colourAt = () => colour;
      if (this.picture && number === shape.picture?.colour && !reverse) {
        const finished = cornersOf(shape, shape.points, triangle);
        colourAt = (weights) => lit(this.pictureAt(scene, finished, corners, weights));
      }
      const lines = { sides: reverse ? 0 : shape.inked[triangle], ink: lit(shape.inks[number]), boldness };
      this.fill(corners, colourAt, lines);
    });
  }

  /** Fills a triangle. A pixel is inside if its three barycentric weights are all positive. */
  fill([a, b, c], colourAt, lines) {
    const { width, height, data } = this.frame;
    const area = doubleArea(a, b, c);
    if (area === 0) return;
    const heightOver = (p, q) => Math.abs(area) / Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2);
    const heights = [heightOver(b, c), heightOver(c, a), heightOver(a, b)];
    const left = Math.max(0, Math.round(Math.min(a[0], b[0], c[0])));
    const right = Math.min(width, Math.round(Math.max(a[0], b[0], c[0])));
    const top = Math.max(0, Math.round(Math.min(a[1], b[1], c[1])));
    const bottom = Math.min(height, Math.round(Math.max(a[1], b[1], c[1])));

    const middle = [0.5, 0.5];
    const weights = [0.5, 0.5, 0.5];
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        middle[0] = x + 0.5;
        middle[1] = y + 0.5;
        weights[0] = doubleArea(middle, b, c) / area;
        weights[1] = doubleArea(middle, c, a) / area;
        weights[2] = doubleArea(middle, a, b) / area;
        if (weights[0] < 0 || weights[1] < 0 || weights[2] < 0) continue;
        const pixel = y * width + x;
        const nearness = weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2];
        if (nearness <= this.nearness[pixel]) continue;
        this.nearness[pixel] = nearness;

        let fromLine = Infinity;
        for (let k = 0; k < 3; k++) {
          if (lines.sides & (1 << k)) fromLine = Math.min(fromLine, weights[k] * heights[k]);
        }
        const ink = lines.boldness * clamp((LINE_FADE[1] - fromLine) / (LINE_FADE[1] - LINE_FADE[0]), 0, 1);
        const colour = colourAt(weights);
        for (let k = 0; k < 3; k++) data[4 * pixel + k] = mix(colour[k], lines.ink[k], ink);
        data[4 * pixel + 3] = 255;
      }
    }
  }

  /** The picture's colour at a pixel of a triangle, whose corners are given in the finished thing and on the canvas. */
  pictureAt(scene, finished, onCanvas, weights) {
    let [sum, total] = [ORIGIN, 0];
    for (let k = 0; k < 3; k++) {
      const weight = weights[k] * onCanvas[k][2]; // by nearness, which undoes the perspective
      sum = add(sum, times(finished[k], weight));
      total += weight;
    }
    const [x, y] = seenAt(times(sum, 1 / total), scene.eye);
    const [left, bottom, right, top] = scene.shape.picture.box;
    const { width, height, data } = this.picture;
    const column = clamp(Math.floor((width * (x - left)) / (right - left)), 0, width - 1);
    const row = clamp(Math.floor((height * (top - y)) / (top - bottom)), 0, height - 1);
    const at = 4 * (row * width + column);
    return [data[at], data[at + 1], data[at + 2]];
  }

  /** Stands in for shadows: darkens each pixel that lies deeper than the ground on both sides, as a groove does. */
  darkenCrevices(view) {
    const { nearness, frame } = this;
    const rows = CREVICE_PIXELS * view.width;
    const depth = Math.max(CREVICE_DEPTH, (2 * CREVICE_PIXELS) / view.scale); // more than a mere valley gives
    const sunk = (pixel, aside) => {
      const ground = (nearness[pixel - aside] + nearness[pixel + aside]) / 2;
      return 1 / nearness[pixel] - 1 / ground > depth / 2;
    };
    for (let pixel = rows; pixel < nearness.length - rows; pixel++) {
      if (nearness[pixel] === 0 || !(sunk(pixel, CREVICE_PIXELS) || sunk(pixel, rows))) continue;
      for (let k = 0; k < 3; k++) frame.data[4 * pixel + k] *= CREVICE_LIGHT;
    }
  }
}

const doubleArea = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

function tintOf(scene, body) {
  if (body === scene.chosen) return chosenTintOf(scene);
  return scene.shape.stepOfBody[body] === scene.newStep ? NEW_TINT : 0;
}

/** Every point as x and y on the canvas, and its nearness. */
function projected(points, view) {
  const onCanvas = new Float64Array(points.length);
  for (let n = 0; n < points.length / 3; n++) {
    const fromCamera = subtract(pointAt(points, n), view.place);
    const nearness = -1 / dot(fromCamera, view.towards);
    onCanvas[3 * n] = view.width / 2 + dot(fromCamera, view.right) * view.focal * nearness;
    onCanvas[3 * n + 1] = view.height / 2 - dot(fromCamera, view.up) * view.focal * nearness;
    onCanvas[3 * n + 2] = nearness;
  }
  return onCanvas;
}

function pixelsOf(image) {
  const { width, height } = image;
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  pen.drawImage(image, 0, 0);
  return { image, width, height, data: pen.getImageData(0, 0, width, height).data };
}
