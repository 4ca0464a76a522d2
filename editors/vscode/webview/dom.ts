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
export function picture(svg: string): HTMLElement {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  if (!(root instanceof SVGSVGElement)) return note("This picture cannot be shown.");
  // It shrinks to fit while its labels stay legible, and scrolls beyond that.
  root.style.minWidth = `${0.7 * Number(root.getAttribute("width"))}px`;
  return element("div", "scroll", root);
}
