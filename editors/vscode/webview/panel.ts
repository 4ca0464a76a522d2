/** The script of the panel's page. */

import type { Section, Update } from "../src/panel/messages.ts";
import { note } from "./dom.ts";
import { render } from "./sections.ts";

const host = acquireVsCodeApi<{ sentence: string; derivation: string; folded: boolean[] }>();
const find = <Found extends HTMLElement>(selector: string) => document.querySelector(selector) as Found;
const sentence = find<HTMLInputElement>("#sentence");
const derivation = find<HTMLSelectElement>("#derivation");
const folds = [...document.querySelectorAll("details")];
const shown = new Map<Section, string>();
let file: string | null = null;

const typed = () => ({ sentence: sentence.value, derivation: derivation.value });

function isPending(update: Update): boolean {
  const result = "result" in update && update.result;
  return !!result && "verdict" in result && result.verdict === "pending";
}

function show(update: Update): void {
  if ("file" in update) {
    if (update.file !== file) shown.clear();
    file = update.file;
    find("main").hidden = update.file === null;
    find("#idle").hidden = update.file !== null;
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
  const nodes = "failure" in update ? [note(update.failure)] : render(update.section, update.result);
  place.replaceChildren(...nodes);
}

// VS Code discards the page whenever the panel is hidden.
function save(): void {
  host.setState({ ...typed(), folded: folds.map((fold) => !fold.open) });
}

const saved = host.getState();
sentence.value = saved?.sentence ?? "";
derivation.value = saved?.derivation ?? "leftmost";
folds.forEach((fold, index) => {
  fold.open = !saved?.folded[index];
  fold.addEventListener("toggle", save);
});
document.addEventListener("input", () => {
  save();
  host.postMessage({ ...typed(), isFirst: false });
});
window.addEventListener("message", (event: MessageEvent<Update>) => show(event.data));
host.postMessage({ ...typed(), isFirst: true });
