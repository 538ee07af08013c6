// The page starts here. Its whole state is one request, {template, values}, which lives in the address:
// every action makes a new request, and both screens are drawn from that.

import { addressOf, remember, requestInAddress } from "./address.js";
import { Catalogue } from "./catalogue.js";
import { byId, onFollow } from "./dom.js";
import { keepNameOfUpload, watchForFiles } from "./files.js";
import { fillGallery } from "./gallery.js";
import { tell } from "./notice.js";
import { get, upload } from "./server.js";
import { createWorkshop } from "./workshop.js";

const catalogue = await get("/api/catalogue").then((answer) => new Catalogue(answer), (refusal) => {
  tell(refusal.message);
  throw refusal;
});
const workshop = createWorkshop(catalogue, { change, upload: (file, key) => takeFiles([file], key) });
let request = null; // null in the gallery

function show(next, isTyped = false) {
  const isNewScreen = next?.template !== request?.template;
  request = next;
  byId("gallery").hidden = request !== null;
  byId("workshop").hidden = request === null;
  if (request) {
    document.title = `${catalogue.template(request.template).title} · Fabricate`;
    workshop.show(request, isTyped);
  } else {
    document.title = "Fabricate";
    workshop.leave();
  }
  if (isNewScreen) {
    byId(request ? "workshop" : "gallery").querySelector("h1").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
}

function open(next, typedKey = null) {
  tell("");
  if (addressOf(next) !== addressOf(requestInAddress())) remember(next, typedKey);
  show(next, typedKey !== null);
}

function change(values, typedKey = null) {
  if (request) open(catalogue.changed(request, values), typedKey);
}

function followAddress() {
  tell("");
  const wanted = requestInAddress();
  if (!wanted) {
    show(null);
  } else if (!catalogue.template(wanted.template)) {
    show(null);
    tell(`There is no model called “${wanted.template}”. Choose one of these.`);
  } else {
    // The form has no field in which the user could take an unknown setting away.
    const unknown = Object.keys(wanted.values).filter((key) => !catalogue.fields.has(key));
    for (const key of unknown) delete wanted.values[key];
    show(wanted);
    if (unknown.length > 0) tell(`These are no settings, and were left out: ${unknown.join(", ")}.`);
  }
}

/** Use files one after another, and then say what became of each. */
async function takeFiles(files, key = null) {
  const sentences = [];
  for (const file of files) {
    tell(`Reading ${file.name}…`);
    sentences.push(await upload(file).then((answer) => use(answer, file.name, key), (refusal) => refusal.message));
  }
  tell(sentences.join("\n"));
}

/** Use an upload for the setting with this key, or else for the one that it suits. Gives a sentence that says so. */
function use(answer, name, key) {
  const isProject = "template" in answer;
  if (isProject) {
    open({ template: answer.template, values: answer.values });
    return [`${name} is open.`, ...answer.notes].join("\n");
  }
  const setting = key ?? answer.setting;
  const current = request ?? { template: catalogue.usual, values: {} };
  keepNameOfUpload(answer.id, answer.name);
  open(catalogue.changed(current, { [setting]: answer.id }));
  return `${name} is now used for “${catalogue.fields.get(setting).label}”.`;
}

fillGallery(catalogue.templates, open);
watchForFiles(takeFiles);
onFollow(byId("home"), () => open(null));
onFollow(byId("back"), () => open(null));
addEventListener("popstate", followAddress);
// A page that the browser kept while the user was away has had its jobs stopped.
addEventListener("pageshow", (event) => {
  if (event.persisted) followAddress();
});
followAddress();
