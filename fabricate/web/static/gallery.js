// The first screen: a card for each template, under the heading of its use.

import { addressOf } from "./address.js";
import { byId, element, figureRows, grouped, onFollow } from "./dom.js";

export function fillGallery(templates, open) {
  for (const [use, members] of grouped(templates, (template) => template.use)) {
    const cards = element("ul", { className: "cards" }, ...members.map((template) => card(template, open)));
    byId("cards").append(element("h2", {}, use), cards);
  }
}

function card(template, open) {
  const request = { template: template.name, values: {} };
  const link = element(
    "a",
    { href: addressOf(request) },
    element("img", { src: template.picture, alt: "" }),
    element("h3", {}, template.title),
    element("p", {}, template.description),
    element("dl", {}, ...figureRows(template.cost)),
  );
  onFollow(link, () => open(request));
  return element("li", {}, link);
}
