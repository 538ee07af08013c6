// The links to a build's files: large buttons for the main ones, and a list of the rest by product.

import { byId, element, grouped } from "./dom.js";
import { fill } from "./results.js";

export function showDownloads(links) {
  const [first, second] = links.filter((link) => link.main);
  if (first) showOnButton(byId("download"), first);
  if (second) showOnButton(byId("second-download"), second);
  byId("second-download").hidden = !second;

  const groups = grouped(links.filter((link) => !link.main), (link) => link.heading);
  const title = (heading) => (heading ? [element("h3", {}, heading)] : []);
  fill("downloads", groups.flatMap(([heading, members]) => [...title(heading), list(members)]));
}

function showOnButton(button, link) {
  button.href = link.url;
  button.replaceChildren(`Download ${knownAs(link)} `, element("small", {}, link.label));
}

/** The name by which the guides know a file. */
function knownAs(link) {
  return link.name.split("/").at(-1);
}

function list(links) {
  const rows = grouped(links, (link) => link.label).flatMap(([label, alike]) => {
    return alike[0].member ? [series(label, alike)] : alike.map(single);
  });
  return element("ul", {}, ...rows);
}

function single(link) {
  const anchor = element("a", { href: link.url, download: "" }, link.label);
  return element("li", {}, anchor, " ", element("small", {}, knownAs(link)));
}

/** Files that differ only in a number share a row. */
function series(label, links) {
  const anchors = links.map((link) => {
    const properties = { href: link.url, download: "", title: knownAs(link), ariaLabel: `${label}: ${link.member}` };
    return element("a", properties, link.member);
  });
  return element("li", {}, label, element("div", { className: "series" }, ...anchors));
}
