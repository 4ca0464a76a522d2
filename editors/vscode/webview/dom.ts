/** Builds the page from nodes, so that a string is always text. */

type Child = Node | string;

export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function note(text: string): HTMLElement {
  return element("p", "note", text);
}

/** The only markup that the page takes in: a picture, whose labels the server has escaped. */
export function picture(svg: string, leastScale = 0.7): HTMLElement {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  if (!(root instanceof SVGSVGElement)) return note("This picture cannot be shown.");
  // It shrinks to fit while its labels stay legible, and scrolls beyond that.
  root.style.minWidth = `${leastScale * Number(root.getAttribute("width"))}px`;
  return element("div", "scroll", root);
}

export const NOT_ANALYSED = "There are no rules to analyse.";

export function standing(tone: string, badge: string, text: string): HTMLElement {
  return element("p", "", element("span", `badge ${tone}`, badge), " ", text);
}

/** Nothing is green that rests on a caveat. */
export function qualified(good: boolean, badge: string, text: string, caveat?: string): HTMLElement {
  if (!caveat) return standing(good ? "good" : "bad", badge, text);
  return standing(good ? "" : "bad", badge, `${text.replace(/\.$/, "")}, but ${caveat}.`);
}
