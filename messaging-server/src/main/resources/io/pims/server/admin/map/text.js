// Names come from clients, so they reach the page only as text nodes, never as markup.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const ROUGH = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number} value */
export function count(value) {
  return WHOLE.format(value);
}

/** Three digits at least. @param {number} value */
export function amount(value) {
  return (Math.abs(value) < 100 ? ROUGH : WHOLE).format(value);
}

/** @param {{name: string, id: string}} object */
export function titleOf({ name, id }) {
  return name || id;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} tag With a class after a dot, if any. @param {(Node | string)[]} children */
export function element(tag, ...children) {
  const [name, className] = tag.split(".");
  const made = document.createElement(name);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {Node | string} heading @param {(Node | string)[]} cells */
export function row(heading, ...cells) {
  return element("tr", element("th", heading), ...cells.map((cell) => element("td", cell)));
}

/** A name after a dot of its server's colour. @param {{name: string, colour: string}} named */
export function badge({ name, colour }) {
  const dot = element("i.dot");
  dot.style.background = colour;
  return element("span", dot, element("bdi", name));
}

/** Leaves what is unchanged in place, so that it can be clicked or copied. @param {Element} parent @param {Element[]} children */
export function fill(parent, children) {
  children.forEach((child, i) => {
    const former = parent.children[i];
    if (!former) parent.append(child);
    else if (!former.isEqualNode(child)) former.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild?.remove();
}
