// One control for each kind of setting.
//
// A control is made from its field and from the form's actions: type(key, text), change(values) and
// upload(file, key). It gives {box, input, show}: its element, the part that takes the focus, and a function that
// shows a value.

import { unitAfter } from "./catalogue.js";
import { button, element } from "./dom.js";
import { nameOfUpload } from "./files.js";

const LONG_TEXT = 60; // letters: more than this do not fit on a line or two, and get a taller box

/** Writing the same text again would move the caret of someone who is typing. */
function write(input, text) {
  if (input.value !== text) input.value = text;
}

function text(field, actions) {
  const input = element("input", { type: "text", placeholder: "Not set", spellcheck: false, autocapitalize: "off" });
  input.oninput = () => actions.type(field.key, input.value);
  const unit = element("span", { className: "unit", id: `unit-${field.key}` });
  const box = element("div", { className: "entry" }, input, unit);
  if (field.choices.length > 0) {
    const options = field.choices.map((choice) => new Option(choice.label, choice.value));
    box.append(element("datalist", { id: `list-${field.key}` }, ...options));
    input.setAttribute("list", `list-${field.key}`);
  }
  function show(value) {
    write(input, value);
    unit.textContent = unitAfter(field, value);
  }
  return { box, input, show };
}

function words(field, actions) {
  const input = element("textarea", { placeholder: "Not set", dir: "auto" });
  input.oninput = () => actions.type(field.key, input.value);
  function show(value) {
    write(input, value);
    input.rows = value.length > LONG_TEXT ? 6 : 2;
  }
  return { box: input, input, show };
}

function choice(field, actions) {
  const input = element("select", {}, ...field.choices.map((choice) => new Option(choice.label, choice.value)));
  input.onchange = () => actions.change({ [field.key]: input.value });
  return { box: input, input, show: (value) => write(input, value) };
}

function choices(field, actions) {
  const ticks = field.choices.map((choice) => element("input", { type: "checkbox", value: choice.value }));
  const labels = field.choices.map((choice, index) => element("label", {}, ticks[index], choice.label));
  const box = element("div", { className: "ticks", tabIndex: -1 }, ...labels);
  box.setAttribute("role", "group");
  box.onchange = (event) => {
    const chosen = ticks.filter((tick) => tick.checked).map((tick) => tick.value);
    if (chosen.length > 0) {
      actions.change({ [field.key]: chosen.join(",") });
    } else {
      event.target.checked = true;
      actions.tell(`“${field.label}” needs at least one. Tick another before you take this one away.`);
    }
  };
  function show(value) {
    const chosen = value.split(/[\s,]+/);
    for (const tick of ticks) tick.checked = chosen.includes(tick.value);
  }
  return { box, input: box, show };
}

function toggle(field, actions) {
  const input = element("input", { type: "checkbox" });
  input.onchange = () => actions.change({ [field.key]: String(input.checked) });
  function show(value) {
    input.checked = value === "true";
  }
  return { box: input, input, show };
}

function colour(field, actions) {
  const written = text(field, actions);
  const picker = element("input", { type: "color", ariaLabel: `Pick: ${field.label}` });
  picker.oninput = () => actions.type(field.key, picker.value);
  function show(value) {
    written.show(value);
    if (/^#[0-9a-f]{6}$/i.test(value)) picker.value = value;
  }
  return { box: element("div", { className: "row" }, written.box, picker), input: written.input, show };
}

function file(field, actions) {
  const chooser = element("input", { type: "file", hidden: true });
  chooser.onchange = () => {
    if (chooser.files.length > 0) actions.upload(chooser.files[0], field.key);
    chooser.value = ""; // so that the same file can be chosen again
  };
  const word = element("span", { id: `field-${field.key}-word` }, "Choose…");
  const input = button("button", word, () => chooser.click());
  const saved = element("a", { className: "file-name", title: "Save this file" });
  const remove = button("link", "Remove", () => {
    input.focus();
    actions.change({ [field.key]: "" });
  });
  remove.ariaLabel = `Remove: ${field.label}`;
  function show(id) {
    saved.hidden = remove.hidden = !id;
    saved.href = `/api/uploads/${encodeURIComponent(id)}`;
    saved.download = "";
    saved.textContent = nameOfUpload(id) ?? "Save this file";
  }
  return { box: element("div", { className: "row" }, input, saved, remove, chooser), input, show };
}

export const CONTROLS = { text, words, choice, choices, switch: toggle, colour, file };
