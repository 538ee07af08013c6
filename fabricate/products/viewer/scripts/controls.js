// The canvas, buttons, sliders, caption and help. The model's own words enter only through textContent.

const MARKUP = `
  <div class="viewer-stage">
    <canvas tabindex="0" role="img" aria-label="The model in 3D. The help below lists its keys."></canvas>
    <svg class="viewer-overlay" aria-hidden="true"></svg>
    <div class="viewer-things" role="group" aria-label="What to show"></div>
    <button class="viewer-lattice" type="button" aria-pressed="false">Lattice</button>
  </div>
  <p class="viewer-headline" aria-live="polite">
    <strong class="viewer-sentence"></strong> <span class="viewer-invitation"></span>
  </p>
  <p class="viewer-caption" aria-live="polite" tabindex="0"></p>
  <div class="viewer-controls">
    <div class="viewer-group">
      <button class="viewer-viewpoint" type="button">Go to the viewpoint</button>
      <button class="viewer-all" type="button">Show all</button>
    </div>
    <div class="viewer-group viewer-assembly" hidden>
      <label>Assembly <input class="viewer-step" type="range" min="0"></label>
      <button class="viewer-before" type="button" aria-label="Step before">‹</button>
      <button class="viewer-next" type="button" aria-label="Next step">›</button>
    </div>
    <label class="viewer-group viewer-fold" hidden>Fold <input type="range" min="0" max="1" step="0.02"></label>
    <label class="viewer-group viewer-flatten">Flatten <input type="range" min="0" max="1" step="0.02"></label>
  </div>
  <p class="viewer-help viewer-for-mouse"><b>Turn:</b> drag or arrow keys. <b>Move:</b> the same with Shift.
    <b>Zoom:</b> scroll, + or −. <b>Choose:</b> click, N or P. <b>Viewpoint:</b>&nbsp;V. <b>All:</b>&nbsp;A.
    <b>Lattice:</b>&nbsp;L, and E for an edge.</p>
  <p class="viewer-help viewer-for-touch">Drag to turn. Zoom and move with two fingers. Tap to choose.</p>`;

class Controls {
  constructor(element, actions) {
    this.actions = actions;
    this.root = Object.assign(document.createElement("div"), { className: "viewer", innerHTML: MARKUP });
    element.replaceChildren(this.root);
    this.canvas = this.root.querySelector("canvas");

    const on = (name, kind, action) => this.part(name).addEventListener(kind, action);
    on("viewpoint", "click", actions.goToViewpoint);
    on("all", "click", actions.showAll);
    on("lattice", "click", actions.toggleLattice);
    on("before", "click", () => actions.stepBy(-1));
    on("next", "click", () => actions.stepBy(1));
    on("step", "input", (event) => actions.goToStep(event.target.valueAsNumber));
    on("fold", "input", (event) => actions.unfold(1 - event.target.valueAsNumber));
    on("flatten", "input", (event) => actions.flatten(event.target.valueAsNumber));
  }

  part(name) {
    return this.root.querySelector(`.viewer-${name}`);
  }

  /** Offers a button for each of these labels, if there is a choice. */
  offer(labels) {
    const buttons = labels.map((label) => {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
      button.addEventListener("click", () => this.actions.showThing(label));
      return button;
    });
    this.part("things").replaceChildren(...buttons);
    this.part("things").hidden = labels.length < 2;
  }

  /** Makes every control agree with the chosen `scene` and the one `shown`, which differs while it is flattened. */
  reflect(scene, shown, lattice) {
    const shape = scene.shape;
    for (const button of this.part("things").children) {
      button.setAttribute("aria-pressed", button.textContent === shape.label);
    }
    this.part("assembly").hidden = shape.steps.length === 0;
    this.part("step").max = shape.steps.length;
    this.part("step").value = scene.step;
    this.part("step").setAttribute("aria-valuetext", scene.finished ? "Finished" : `Step ${scene.step + 1}`);

    this.part("fold").hidden = !shape.hinges;
    this.part("fold").control.value = 1 - scene.heldOut;
    this.part("fold").control.disabled = !shape.stepOfBody.some((step) => step <= scene.step);
    this.part("flatten").control.value = shown.pressed;
    this.part("lattice").setAttribute("aria-pressed", lattice !== null);
    this.root.classList.toggle("viewer-with-lattice", lattice !== null);
    this.say("caption", lattice?.caption ?? captionOf(shown));
  }

  announce({ sentence, invitation }) {
    this.say("sentence", sentence);
    this.say("invitation", invitation);
  }

  /** A screen reader would repeat words that were set again. */
  say(name, words) {
    if (this.part(name).textContent !== words) this.part(name).textContent = words;
  }
}

function captionOf(scene) {
  const { shape, step, chosen } = scene;
  const name = chosen === NONE ? "" : shape.nameOf(chosen);
  if (!scene.finished) {
    const ofStep = `Step ${step + 1} of ${shape.steps.length}. ${shape.steps[step]}`;
    return ofStep.includes(name) ? ofStep : `${ofStep}\n${name}`;
  }
  if (name) return name;
  if (shape.backdrop) return shape.backdrop.advice;
  const metres = Number((scene.distance / 1000).toPrecision(3));
  return `${invitationToChoose(shape)} The viewpoint is ${metres} m away.`.trim();
}

function invitationToChoose(shape) {
  if (shape.bare) return "Choose a tile to name it.";
  if (shape.hinges) return "Choose a piece to name it, and to fold it.";
  return shape.stepOfBody.length > 1 ? "Choose a part to name it." : "";
}
