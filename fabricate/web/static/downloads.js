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

/** Files that differ only in a number share a row. The first says what the numbers count: "Page 2", "3", "4". */
function series(label, links) {
  const anchors = links.map((link, index) => {
    const properties = { href: link.url, download: "", title: knownAs(link), ariaLabel: `${label}: ${inFull(link)}` };
    return element("a", properties, index === 0 ? inFull(link) : link.member);
  });
  return element("li", {}, label, element("div", { className: "series" }, ...anchors));
}

/** "Page 2" for page-02.dxf. A member that has a name, and not a number, keeps it. */
function inFull(link) {
  const word = knownAs(link).match(/^([a-z]+)-\d+[.-]/)?.[1];
  const isNumbered = word && /^\d+$/.test(link.member);
  return isNumbered ? `${word[0].toUpperCase()}${word.slice(1)} ${link.member}` : link.member;
}
