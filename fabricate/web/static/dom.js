// Small helpers for the page's elements. Text enters the page only as text nodes, so none is read as markup.

export function byId(id) {
  return document.getElementById(id);
}

/** A new element with these properties. Children are elements or strings. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(className, label, onclick) {
  return element("button", { type: "button", className, onclick }, label);
}

/** The terms and descriptions of a list of figures. */
export function figureRows(figures) {
  return figures.map(({ label, text }) => element("div", {}, element("dt", {}, label), element("dd", {}, text)));
}

/** The items that share each key, as [key, items], in the order in which the keys first come. */
export function grouped(items, keyOf) {
  const keys = [...new Set(items.map(keyOf))];
  return keys.map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

/** Follow a link within the page. A click that asks for a new tab or window is left to the browser. */
export function onFollow(link, follow) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    follow();
  });
}
