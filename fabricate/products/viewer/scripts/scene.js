// A scene is one shape with its surroundings, and what the visitor has done to it.

const NONE = -1;

class Scene {
  /** `surface` is the bare surface's shape. `onChange` is called when the picture, which loads later, is ready. */
  constructor(model, surface, shape, onChange) {
    this.shape = shape;
    this.eye = model.eye;
    this.distance = model.eye ?? model.distance;
    this.surfaceReach = reachOf(surface.points, this.distance);
    this.tileSize = this.surfaceReach / Math.sqrt(surface.stepOfBody.length); // roughly; it sets how bold lines are
    this.showsRhombs = showsRhombs(surface, this.eye);

    const { scenery, framed, floor = null } = surroundingsOf(shape, this.eye, this.surfaceReach);
    this.floor = floor;
    this.shapes = [shape, ...scenery];
    this.hasWall = shape.backdrop?.kind === "wall";
    this.lampsCastShadows = shape.solid && !this.hasWall; // theirs would muddle the one on the wall
    this.framedPoints = [shape, ...framed].map(({ points }) => points);
    this.bounds = boundsOf(...this.framedPoints);
    this.framed = this.bounds; // what the camera's overview takes in

    this.chosen = NONE;
    this.step = shape.steps.length; // one past the last step is the finished thing
    this.pose(0);

    this.image = null;
    if (shape.picture) {
      const image = new Image();
      image.addEventListener("load", () => {
        this.image = image;
        onChange();
      });
      image.src = shape.picture.url;
    }
  }

  get finished() {
    return this.step === this.shape.steps.length;
  }

  /** The share by which the bare surface is flattened. */
  get pressed() {
    return this.shape.bare ? this.opened : 0;
  }

  /** The share by which a paper piece is unfolded. */
  get heldOut() {
    return this.shape.bare ? 0 : this.opened;
  }

  /** The step whose bodies are tinted as new, if any. */
  get newStep() {
    return this.finished ? NONE : this.step;
  }

  shows(body) {
    return this.shape.stepOfBody[body] <= this.step;
  }

  pointsOf(shape) {
    return shape === this.shape ? this.points : shape.points;
  }

  /** Flattens the bare surface, or opens a paper piece, by this share. */
  pose(share) {
    this.opened = share;
    if (this.shape.hinges) this.framed = this.bounds;
    if (share === 0) {
      this.points = this.shape.points;
    } else if (this.shape.bare) {
      this.points = flattened(this.shape, share, this.eye);
    } else {
      if (this.chosen === NONE) this.chosen = this.pieceOfStep();
      this.points = unfolded(this.shape, this.chosen, share, this.bounds);
      this.framed = this.boundsTowardsPiece(share);
    }
  }

  /** The three corners of each triangle of the chosen body, as it is posed. */
  get chosenTriangles() {
    const own = [...this.shape.owners.keys()].filter((triangle) => this.shape.owners[triangle] === this.chosen);
    return own.map((triangle) => cornersOf(this.shape, this.points, triangle));
  }

  /** The camera closes in on a piece as it opens, so that its seams can be told apart. */
  boundsTowardsPiece(share) {
    const roomForLabels = 1.15;
    const piece = boundsOf(this.chosenTriangles.flat(2));
    const radius = mix(this.bounds.radius, roomForLabels * piece.radius, share);
    return { middle: between(this.bounds.middle, piece.middle, share), radius };
  }

  /** The first piece of this step, or of the latest step that has one. A finished model offers its first piece. */
  pieceOfStep() {
    for (let step = this.newStep; step >= 0; step--) {
      const piece = this.shape.stepOfBody.indexOf(step);
      if (piece !== NONE) return piece;
    }
    return 0;
  }

  choose(body) {
    if (body !== this.chosen && !this.shape.bare) this.pose(0);
    this.chosen = body;
  }

  /** Chooses a body that was clicked, or lets go of it: a phone has no Esc, and may show no background to tap. */
  pick(body) {
    this.choose(body === this.chosen && this.heldOut === 0 ? NONE : body);
  }

  /** Chooses the next body that is shown, or with a `way` of -1 the one before. */
  chooseNext(way) {
    const count = this.shape.stepOfBody.length;
    let body = this.chosen === NONE && way < 0 ? 0 : this.chosen;
    for (let tried = 0; tried < count; tried++) {
      body = (body + way + count) % count;
      if (this.shows(body)) return this.choose(body);
    }
  }

  /** Goes to a step. Past either end lies the finished thing. */
  goToStep(step) {
    const stops = this.shape.steps.length + 1;
    this.step = (step + stops) % stops;
    this.choose(NONE);
    if (this.floor) this.framed = this.finished ? this.bounds : this.boundsSoFar();
  }

  finish() {
    this.goToStep(this.shape.steps.length);
  }

  /** The bounds of the bodies that are shown. In a view of the whole room, an exhibit's first parts would be lost. */
  boundsSoFar() {
    const { triangles, owners, points } = this.shape;
    const shown = new Set(triangles.filter((_, corner) => this.shows(owners[Math.floor(corner / 3)])));
    if (shown.size === 0) return this.bounds;
    const bounds = boundsOf([...shown].flatMap((n) => pointAt(points, n)));
    return { ...bounds, radius: Math.max(bounds.radius, this.surfaceReach) };
  }

  /** The nearest body on a ray, by the Möller–Trumbore test of every triangle. */
  bodyOnRay(start, way) {
    let [found, nearest] = [NONE, Infinity];
    this.shape.owners.forEach((body, triangle) => {
      if (!this.shows(body)) return;
      const [a, b, c] = cornersOf(this.shape, this.points, triangle);
      const [toB, toC, toStart] = [subtract(b, a), subtract(c, a), subtract(start, a)];
      const [acrossC, acrossB] = [cross(way, toC), cross(toStart, toB)];
      const volume = dot(toB, acrossC);
      const [shareOfB, shareOfC] = [dot(toStart, acrossC) / volume, dot(way, acrossB) / volume];
      const distance = dot(toC, acrossB) / volume;
      const inside = shareOfB >= 0 && shareOfC >= 0 && shareOfB + shareOfC <= 1;
      if (inside && distance > 0 && distance < nearest) [found, nearest] = [body, distance];
    });
    return found;
  }
}

/** Whether every tile is seen with equal sides. The (1,2)-projection stretches them. */
function showsRhombs(surface, eye) {
  const allowedShare = 0.01;
  return surface.owners.every((_, triangle) => {
    const [before, corner, after] = cornersOf(surface, surface.points, triangle).map((point) => seenAt(point, eye));
    return Math.abs(length(subtract(before, corner)) / length(subtract(after, corner)) - 1) < allowedShare;
  });
}

/** How far from the origin the points reach on the plane z = 0, as seen from this distance. */
function reachOf(points, distance) {
  let reach = 0;
  for (let n = 0; n < points.length / 3; n++) reach = Math.max(reach, length(seenAt(pointAt(points, n), distance)));
  return reach;
}
