// The page starts here. Its whole state is one request, {template, values}, which lives in the address:
// every action makes a new request, and both screens are drawn from that.

import { addressOf, remember, requestInAddress } from "./address.js";
import { createAdopter } from "./adopting.js";
import { Catalogue } from "./catalogue.js";
import { byId, onFollow } from "./dom.js";
import { watchForFiles } from "./files.js";
import { fillGallery } from "./gallery.js";
import { tell } from "./notice.js";
import { get } from "./server.js";
import { createWorkshop } from "./workshop.js";

const catalogue = await get("/api/catalogue").then((answer) => new Catalogue(answer), (refusal) => {
  tell(refusal.message);
  throw refusal;
});
const workshop = createWorkshop(catalogue, { change, upload: (file, key) => takeFiles([file], key) });
const takeFiles = createAdopter(catalogue, {
  current: () => request ?? { template: catalogue.usual, values: {} },
  open,
  revealPicture: workshop.revealPicture,
});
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
