// What the page says about the model: the next step to take, the cost, notes and the command.

import { byId, element, figureRows } from "./dom.js";
import { tell } from "./notice.js";

// The one control that each state offers.
const CONTROL_OF = { ready: "make", building: "cancel", done: "download", refused: "mend" };

/** Show a state of CONTROL_OF with its sentence. The keyboard's focus passes from one control to the next. */
export function showState(state, sentence) {
  const hadFocus = byId("action").contains(document.activeElement);
  for (const id of Object.values(CONTROL_OF)) byId(id).hidden = id !== CONTROL_OF[state];
  byId("action").dataset.state = state;
  byId("progress").hidden = state !== "building";
  // A screen reader would read the same sentence again.
  if (byId("status").textContent !== sentence) byId("status").textContent = sentence;
  if (hadFocus) byId(CONTROL_OF[state]).focus();
}

export function showProgress({ state, stage, share }) {
  const sentence = state === "running" && stage ? stage.charAt(0).toUpperCase() + stage.slice(1) : "Starting";
  showState("building", `${sentence}…`);
  byId("progress").value = share ?? 0;
}

/** Fill one part of the results. An empty part is hidden with its heading. */
export function fill(id, children) {
  byId(id).replaceChildren(...children);
  byId(id).parentElement.hidden = children.length === 0;
}

export function showFacts(facts) {
  fill("facts", figureRows(facts));
}

/** Each product's figures. If there are several products, each is named. */
export function showCost(products) {
  const title = (heading) => (products.length > 1 ? [element("h3", {}, heading)] : []);
  fill("cost", products.flatMap(({ heading, lines }) => [...title(heading), element("dl", {}, ...figureRows(lines))]));
}

/** `buttons` holds a list for each note: the button that cures it, or nothing. */
export function showNotes(notes, buttons = []) {
  const once = new Map(notes.map((note, index) => [note, buttons[index] ?? []]));
  fill("notes", [...once].map(([note, offer]) => element("li", {}, element("p", {}, note), ...offer)));
}

/** A cure was worked out for the settings as they were, so it goes when they change. */
export function dropNotesButtons() {
  if (byId("notes").contains(document.activeElement)) byId("action").focus();
  for (const offer of byId("notes").querySelectorAll("button")) offer.remove();
}

export function showCommand(command) {
  fill("command", command ? [command] : []);
}

byId("copy").onclick = async () => {
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    tell("The command is copied.");
  } catch {
    getSelection().selectAllChildren(byId("command"));
    tell("This browser does not let the page copy. The command is selected, for you to copy.");
  }
};
