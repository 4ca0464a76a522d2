/** Builds the page from nodes, so that a string is always text. */

import type { Working } from "../src/protocol.ts";

type Child = Node | string;

const CONFLICTS_IN_VIEW = 4;
const CODE_SPAN = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/;

export const find = <Found extends HTMLElement>(selector: string) =>
  document.querySelector(selector) as Found;

export function element(tag: string, className: string, ...children: Child[]): HTMLElement {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** English in which backticks set the grammar's text off. */
function prose(text: string): Child[] {
  // Each span adds two parts: its fence, and what it holds.
  return text.split(CODE_SPAN).flatMap<Child>((part, index) => {
    if (index % 3 === 0) return [part];
    return index % 3 === 1 ? [] : [element("span", "code", part.trim())];
  });
}

export function note(text: string): HTMLElement {
  return element("p", "note", ...prose(text));
}

/** The only markup that the page takes in: a picture, whose labels the server has escaped. */
export function picture(svg: string, leastScale = 0.7): HTMLElement {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  if (!(root instanceof SVGSVGElement)) return note("This picture cannot be shown.");
  // It shrinks to fit while its labels stay legible, and scrolls beyond that.
  root.style.minWidth = `${leastScale * Number(root.getAttribute("width"))}px`;
  return element("div", "scroll", root);
}

/** Pictures one above the other, each with its text. They fit the width until the box is ticked. */
export function forest(remark: string, figures: Node[][]): HTMLElement {
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  const head = element("p", "note", element("label", "enlarge", box, "Enlarge"), remark);
  const all = element("div", "forest", head, ...figures.map((parts) => element("figure", "", ...parts)));
  // The root is at the top in the middle, and the corner is mostly blank.
  box.addEventListener("change", () => {
    for (const own of all.querySelectorAll(".scroll"))
      own.scrollLeft = (own.scrollWidth - own.clientWidth) / 2;
  });
  return all;
}

/** A list of conflicts, with all but the first few folded away. */
export function firstFew(items: HTMLElement[]): Node[] {
  if (!items.length) return [];
  const list = element("ul", "conflicts", ...items.slice(0, CONFLICTS_IN_VIEW));
  const rest = items.slice(CONFLICTS_IN_VIEW);
  if (!rest.length) return [list];
  const summary = element("summary", "", `${rest.length} more`);
  return [list, part("more", element("details", "", summary, element("ul", "conflicts", ...rest)))];
}

/** Names a fold or a scrolling box, which then stays as the reader left it when it is drawn again. */
export function part(name: string, node: HTMLElement): HTMLElement {
  node.dataset.part = name;
  return node;
}

/** Leads to another place on the page. */
export function link(text: string, id: string): HTMLElement {
  const button = element("button", "link", text);
  button.addEventListener("click", () => {
    const target = document.getElementById(id);
    if (!target) return;
    target.closest("details")?.setAttribute("open", "");
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block: "center", inline: "center" });
  });
  return button;
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const caution = (caveat?: string) => (caveat ? [note(`Take care: ${caveat}.`)] : []);

/** Draws an answer, or says why there is none. */
export function worked<Result extends object>(
  answer: Working<Result> | null,
  draw: (result: Result) => Node[],
): Node[] {
  if (!answer) return [note(NOT_ANALYSED)];
  return "unavailable" in answer ? [note(`Not available: ${answer.unavailable}.`)] : draw(answer);
}

export const NOT_ANALYSED = "There are no rules to analyse.";

export function standing(tone: string, badge: string, text: string): HTMLElement {
  return element("p", "", element("span", `badge ${tone}`, badge), " ", ...prose(text));
}

/** Nothing is green that rests on a caveat. */
export function qualified(good: boolean, badge: string, text: string, caveat?: string): HTMLElement {
  if (!caveat) return standing(good ? "good" : "bad", badge, text);
  return standing(good ? "" : "bad", badge, `${text.replace(/\.$/, "")}, but ${caveat}.`);
}
