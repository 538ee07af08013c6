// The second screen: it joins the form, the stage and the results to the server's work.

import { button, byId, element } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { createForm } from "./form.js";
import { createJobs } from "./jobs.js";
import { tell } from "./notice.js";
import { createPictureFrame } from "./picture-frame.js";
import { dropNotesButtons, showCommand, showCost, showFacts, showNotes, showProgress, showState } from "./results.js";
import { createStage } from "./stage.js";

const DICE_SIDES = 9999; // patches to roll among: plenty, and each number is short enough to note down
const READY = "Your files are ready.";
const READY_WITH_NOTES = "Your files are ready. Read “Good to know” before you start.";
const NOT_BUILT = "Make the files to see the whole model.";

/** change(values, typedKey) asks for other settings, and upload(file, key) sends a file for one of them. */
export function createWorkshop(catalogue, { change, upload }) {
  const type = (key, text) => change({ [key]: text }, key);
  const form = createForm(catalogue, { change, type, upload, tell });
  const pictureFrame = createPictureFrame(change);
  byId("field-paper.picture").closest(".field").after(pictureFrame.box);
  const stage = createStage(edited);
  const jobs = createJobs({ previewed, progressed: showProgress, built, refused });
  let request = null;

  function show(changed, isTyped) {
    if (changed.template !== request?.template) begin(catalogue.template(changed.template));
    request = changed;
    form.show(request);
    pictureFrame.follow(request);
    stage.follow(request);
    // The old files do not match the new settings, and must not be downloaded for them.
    showDownloads([]);
    byId("results").classList.add("stale");
    dropNotesButtons();
    stage.showPages([], "The pages or sheets appear here when the files are made.");
    showState("ready", "");
    jobs.preview(request, isTyped);
  }

  function begin(template) {
    byId("model-name").textContent = template.title;
    byId("stage").classList.add("empty");
    byId("settings").scrollTop = 0;
    stage.begin();
    clearRefusal();
    showFacts([]);
    showCost([]);
    showNotes([]);
    showCommand("");
  }

  function leave() {
    jobs.stop();
    request = null;
  }

  function previewed(answer) {
    clearRefusal();
    pictureFrame.show(answer.frame);
    showFacts(answer.facts);
    showCost([]);
    showNotes(answer.notes, answer.cures.map(cureButtons));
    showCommand(answer.command);
    markUpToDate();
    if (byId("action").dataset.state === "ready" && !answer.light) {
      showState("ready", NOT_BUILT);
    }
    stage.showModel(answer.model, answer.light);
  }

  function markUpToDate() {
    byId("results").classList.remove("stale");
    byId("stage").classList.remove("empty");
  }

  function built(outcome, model) {
    clearRefusal();
    // If the preview took too long, its figures and its command are still those of an earlier model.
    if (byId("results").classList.contains("stale")) {
      showFacts([]);
      showCommand("");
      markUpToDate();
    }
    showCost(outcome.cost);
    showNotes(outcome.notes, outcome.cures.map(cureButtons));
    showDownloads(outcome.downloads);
    showState("done", outcome.notes.length > 0 ? READY_WITH_NOTES : READY);
    stage.showPages(outcome.pages, "This model has no pages or sheets.");
    stage.showModel(model);
  }

  function refused({ message, setting, cure }) {
    clearRefusal();
    stage.settle();
    const parts = [element("p", {}, message), ...cureButtons(cure)];
    const key = [setting, ...Object.keys(cure)].find(isInForm);
    if (key) {
      form.showRefusal(key, parts);
      showState("refused", `“${catalogue.fields.get(key).label}” needs a change.`);
      // An address that is refused from the start would leave an empty stage, with the reason out of sight.
      const isAtStart = byId("stage").classList.contains("empty") && document.activeElement === byId("model-name");
      if (isAtStart) form.goToRefusal();
    } else {
      byId("refusal").replaceChildren(...parts);
      showState("ready", "");
    }
  }

  /** The button that makes a cure's changes, or none if the form cannot make them. */
  function cureButtons(cure) {
    const keys = Object.keys(cure);
    if (keys.length === 0 || !keys.every(isInForm)) return [];
    return [button("button", catalogue.describeCure(cure), () => change(cure))];
  }

  function isInForm(key) {
    return catalogue.fields.has(key);
  }

  function clearRefusal() {
    form.clearRefusal();
    byId("refusal").replaceChildren();
  }

  /** An edit empties the tiling's other settings. They go back to the template's, so that no field is left blank. */
  function edited(values) {
    const changes = { ...values };
    for (const [key, text] of Object.entries(values)) {
      if (key.startsWith("tiling.") && text === "") changes[key] = null;
    }
    change(changes);
  }

  function roll() {
    const seed = 1 + Math.floor(Math.random() * DICE_SIDES);
    const hadFile = Boolean(request.values["tiling.file"]);
    change({ "tiling.file": null, "tiling.seed": String(seed) });
    if (hadFile) tell("A new patch has replaced your own tiling. The browser's back button brings yours back.");
  }

  byId("dice").onclick = roll;
  byId("make").onclick = () => jobs.build(request);
  byId("cancel").onclick = () => {
    jobs.stopBuild();
    showState("ready", "The build was cancelled.");
  };
  byId("mend").onclick = form.goToRefusal;
  byId("skip").onclick = () => byId("action").focus();

  return { show, leave, revealPicture: pictureFrame.reveal };
}
