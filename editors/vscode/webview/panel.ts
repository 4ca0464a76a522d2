/** The script of the panel's page. */

import type { Notice, Section, Update } from "../src/panel/messages.ts";
import type { Ll1Table } from "../src/protocol.ts";
import { note } from "./dom.ts";
import { sets } from "./lookahead.ts";
import { render } from "./sections.ts";

interface State {
  /** By file. */
  sentences?: Record<string, string>;
  derivation: string;
  folded: boolean[];
}

const host = acquireVsCodeApi<State>();
const saved = host.getState();
const sentences = saved?.sentences ?? {};
const tell = (notice: Notice) => host.postMessage(notice);
const find = <Found extends HTMLElement>(selector: string) => document.querySelector(selector) as Found;
const sentence = find<HTMLInputElement>("#sentence");
const derivation = find<HTMLSelectElement>("#derivation");
const folds = [...document.querySelectorAll("details")];
const shown = new Map<Section, string>();
let file: string | null = null;

function tellSentence(): void {
  const order = derivation.value === "rightmost" ? "rightmost" : "leftmost";
  if (file) tell({ file, typed: { sentence: sentence.value, derivation: order } });
}

function turnTo(other: string | null): void {
  const isNew = other !== file;
  file = other;
  find("main").hidden = file === null;
  find("#idle").hidden = file !== null;
  if (!isNew) return;
  shown.clear();
  sentence.value = (file && sentences[file]) ?? "";
  tellSentence();
}

function isPending(update: Update): boolean {
  const result = "result" in update && update.result;
  return !!result && "verdict" in result && result.verdict === "pending";
}

function show(update: Update): void {
  if ("file" in update) {
    turnTo(update.file);
    return;
  }
  const place = find(`#${update.section}`);
  // During a search the last verdict fades but stays, or the page would jump at each keystroke.
  const isStale = isPending(update) && shown.has(update.section);
  place.classList.toggle("stale", isStale);
  if (isStale) return;
  // Drawing the same thing again would lose the selection and the scroll position.
  const content = JSON.stringify(update);
  if (shown.get(update.section) === content) return;
  shown.set(update.section, content);
  const result = "result" in update ? update.result : null;
  place.replaceChildren(...("failure" in update ? [note(update.failure)] : render(update.section, result)));
  // One answer fills two sections.
  if (update.section === "ll1Table") find("#sets").replaceChildren(...sets(result as Ll1Table | null));
}

// VS Code discards the page whenever the panel is hidden.
function save(): void {
  host.setState({ sentences, derivation: derivation.value, folded: folds.map((fold) => !fold.open) });
}

derivation.value = saved?.derivation ?? "leftmost";
folds.forEach((fold, index) => {
  fold.open = !saved?.folded[index];
  fold.addEventListener("toggle", save);
});
find(".controls").addEventListener("input", () => {
  if (file) sentences[file] = sentence.value;
  save();
  tellSentence();
});
document.addEventListener("click", ({ target }) => {
  const range = target instanceof HTMLElement && target.dataset.range;
  if (range) tell({ reveal: JSON.parse(range) });
});
window.addEventListener("message", (event: MessageEvent<Update>) => show(event.data));
tell({ loaded: true });
