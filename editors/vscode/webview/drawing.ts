/** Puts answers on the page, and disturbs the reader as little as it can. */

import type { Answer, Section } from "../src/panel/messages.ts";
import { find, note } from "./dom.ts";
import { placesOf, render } from "./sections.ts";

const shown = new Map<Section, string>();
const places = (section: Section) => placesOf(section).map((id) => find(`#${id}`));

/** The last answer fades but stays, or the page would jump at each keystroke. */
export function outdate(section: Section): void {
  for (const place of places(section)) place.classList.add("stale");
}

export function forget(...sections: Section[]): void {
  for (const section of sections) {
    shown.delete(section);
    for (const place of places(section)) place.replaceChildren();
  }
}

export function show(answer: Answer): void {
  const { section } = answer;
  const result = "result" in answer ? answer.result : null;
  if (result && "verdict" in result && result.verdict === "pending" && shown.has(section)) {
    outdate(section);
    return;
  }
  for (const place of places(section)) place.classList.remove("stale");
  // Drawing the same thing again would lose the selection.
  const content = JSON.stringify(answer);
  if (shown.get(section) === content) return;
  shown.set(section, content);
  for (const id of placesOf(section)) {
    redraw(find(`#${id}`), "failure" in answer ? [note(answer.failure)] : render(section, id, result));
  }
}

/** A part with a `data-part` keeps its folding and its scroll position. */
function redraw(place: HTMLElement, nodes: Node[]): void {
  const parts = [...place.querySelectorAll<HTMLElement>("[data-part]")].map((part) => ({
    name: part.dataset.part,
    isOpen: part.hasAttribute("open"),
    left: part.scrollLeft,
    top: part.scrollTop,
  }));
  place.replaceChildren(...nodes);
  for (const { name, isOpen, left, top } of parts) {
    const part = place.querySelector(`[data-part=${name}]`);
    part?.toggleAttribute("open", isOpen);
    part?.scrollTo(left, top);
  }
}
