// The form, generated from the catalogue: the main fields first, then the rest, folded by section.

import { CONTROLS } from "./controls.js";
import { button, byId, element } from "./dom.js";

const ONLY_FOR_A_PATCH = ["tiling.shape", "tiling.aspect", "tiling.compact"];

/** Whether the user's own tiling leaves this setting nothing to do. The patch number can still pick its shuffle. */
function isIdle(key, values) {
  if (!values["tiling.file"]) return false;
  if (key === "tiling.seed") return values["tiling.method"] !== "random";
  return ONLY_FOR_A_PATCH.includes(key);
}

/** A field: its label, control and help, a way back to the template's value, and room for a refusal. */
function createRow(field, actions) {
  const { key } = field;
  const control = CONTROLS[field.kind](field, actions);
  const label = element("label", { id: `label-${key}`, htmlFor: `field-${key}` }, field.label);
  const help = element("p", { id: `help-${key}`, className: "help" }, field.help);
  const refusal = element("div", { id: `refusal-${key}`, className: "refusal" });
  refusal.setAttribute("role", "alert");
  const reset = button("link reset", "Reset", () => {
    control.input.focus();
    actions.change({ [key]: null });
  });
  reset.ariaLabel = `Reset: ${field.label}`;

  control.input.id = label.htmlFor;
  // A button's name must hold the word that it shows, for those who steer by voice.
  const names = field.kind === "file" ? `${label.id} ${control.input.id}-word` : label.id;
  control.input.setAttribute("aria-labelledby", names);
  control.input.setAttribute("aria-describedby", `unit-${key} ${refusal.id} ${help.id}`);
  const box = element("div", { className: `field ${field.kind}` }, label, control.box, reset, refusal, help);
  box.dataset.key = key;

  function show(value, isChanged) {
    control.show(value);
    reset.hidden = !isChanged || field.kind === "file";
  }
  return { box, input: control.input, refusal, show };
}

export function createForm(catalogue, actions) {
  const rows = new Map([...catalogue.fields].map(([key, field]) => [key, createRow(field, actions)]));
  const groups = [];
  let refused = null; // the row that shows a refusal

  function addGroup(section, fields, box, tally = null) {
    if (fields.length === 0) return;
    box.classList.add("group");
    box.append(...fields.map((field) => rows.get(field.key).box));
    byId("settings").append(box);
    groups.push({ section, fields, box, tally });
  }

  for (const section of catalogue.sections) {
    const fields = section.fields.filter((field) => field.main);
    addGroup(section, fields, element("section", {}, element("h2", {}, section.label)));
  }
  byId("settings").append(element("h2", { className: "more" }, "More settings"));
  for (const section of catalogue.sections) {
    const fields = section.fields.filter((field) => !field.main);
    const tally = element("span", { className: "tally" });
    addGroup(section, fields, element("details", {}, element("summary", {}, section.label, tally)), tally);
  }
  byId("settings").onsubmit = (event) => event.preventDefault();

  function show(request) {
    const values = catalogue.valuesOf(request);
    for (const [key, row] of rows) {
      const isChanged = key in request.values;
      row.show(values[key] ?? "", isChanged);
      row.box.hidden = isIdle(key, values) && !isChanged; // a changed one stays, so that it can be reset
    }
    const products = values.products.split(/[\s,]+/);
    for (const { section, fields, box, tally } of groups) {
      const isNeeded = section.products.length === 0 || section.products.some((name) => products.includes(name));
      box.hidden = !isNeeded;
      const changes = fields.filter((field) => field.key in request.values).length;
      if (tally) tally.textContent = changes > 0 ? `${changes} changed` : "";
    }
  }

  function clearRefusal() {
    if (!refused) return;
    // The cure's button is about to go, and the keyboard must not lose its place.
    if (refused.refusal.contains(document.activeElement)) refused.input.focus();
    refused.refusal.replaceChildren();
    refused.input.removeAttribute("aria-invalid");
    refused = null;
  }

  /** Put a refusal's elements beside the field with this key, and unfold it. */
  function showRefusal(key, parts) {
    clearRefusal();
    refused = rows.get(key);
    const group = refused.box.closest(".group");
    refused.box.hidden = false;
    group.hidden = false;
    group.open = true;
    refused.input.setAttribute("aria-invalid", "true");
    refused.refusal.replaceChildren(...parts);
    if (refused.box.contains(document.activeElement)) refused.refusal.scrollIntoView({ block: "nearest" });
  }

  function goToRefusal() {
    if (!refused) return;
    refused.box.closest(".group").open = true;
    refused.input.focus();
    refused.box.scrollIntoView({ block: "nearest" });
  }

  return { show, showRefusal, clearRefusal, goToRefusal };
}
