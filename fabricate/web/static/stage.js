// The stage shows the model, its pages, or the tile editor beside the model.

import { byId, element } from "./dom.js";
import { createEditor } from "./editor.js";
import { post } from "./server.js";

/** onEdit(values) is called with the settings that an edit of the tiles changes. */
export function createStage(onEdit) {
  const stage = byId("stage");
  const buttons = [...byId("views").children];
  const pagesButton = buttons.find((button) => button.dataset.view === "pages");
  const editor = createEditor(byId("editor"), { post, onChange: onEdit });
  let viewer = null; // made when it is first needed, so that the gallery starts no 3D graphics
  let request = null;

  function choose(view) {
    stage.dataset.view = view;
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.view === view);
    if (view !== "tiles") return;
    editor.open(request);
    stage.scrollIntoView({ block: "nearest" });
  }
  for (const button of buttons) button.onclick = () => choose(button.dataset.view);

  /** A template is opened, so its first model gets the viewer's opening. */
  function begin() {
    viewer ??= createViewer(byId("viewer"));
    viewer.rewind();
    choose("model");
  }

  /** The settings have changed, so what is on the stage is out of date until the next model comes. */
  function follow(changed) {
    request = changed;
    stage.setAttribute("aria-busy", "true");
    if (stage.dataset.view === "tiles") editor.open(request);
  }

  function settle() {
    stage.setAttribute("aria-busy", "false");
  }

  function showModel(model, isBeingBuilt = false) {
    viewer.show(model, isBeingBuilt);
    settle();
  }

  /** Show the pages or sheets, or the sentence if there are none. */
  function showPages(pages, sentence) {
    byId("no-pages").textContent = pages.length === 0 ? sentence : "";
    byId("pages").replaceChildren(...pages.map(thumbnail));
    pagesButton.textContent = pages.length === 0 ? "Pages" : `Pages (${pages.length})`;
  }

  return { begin, follow, settle, showModel, showPages };
}

function thumbnail({ label, url }) {
  const picture = element("img", { loading: "lazy", src: url, alt: "" });
  return element("li", {}, element("a", { href: url, target: "_blank" }, picture, label));
}
