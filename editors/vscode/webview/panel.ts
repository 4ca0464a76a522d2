/** The script of the panel's page: its controls and folds, and the requests that they call for. */

import type { Notice, Update, Wanted } from "../src/panel/messages.ts";
import type { Parser, Results } from "../src/protocol.ts";
import { find } from "./dom.ts";
import { forget, outdate, show } from "./drawing.ts";
import { SECTIONS } from "./sections.ts";

/** What the user chose for one file. */
interface Choices {
  sentence?: string;
  traceKind?: string;
  open: Record<string, boolean>;
}

interface State {
  files: Record<string, Choices>;
  open: Record<string, boolean>;
  derivation: string;
  lrKind: string;
}

// The folds that follow a file's `parser`, each with the value that opens it.
const TABLES: Record<string, Parser> = { ll1Table: "top-down", lrTable: "bottom-up" };

const host = acquireVsCodeApi<State>();
const state: State = { files: {}, open: {}, derivation: "leftmost", lrKind: "lalr1", ...host.getState() };
const tell = (notice: Notice) => host.postMessage(notice);
const sentence = find<HTMLTextAreaElement>("#sentence");
const derivation = find<HTMLSelectElement>("#derivation");
const traceKind = find<HTMLSelectElement>("#traceKind");
const lrKind = find<HTMLSelectElement>("#lrKind");
const fold = (name: string) => find<HTMLDetailsElement>(`[data-fold=${name}]`);
const folds = [...document.querySelectorAll<HTMLElement>("[data-fold]")].map((own) => own.dataset.fold ?? "");
let file: string | null = null;
let choices: Choices = { open: {} };
/** Unknown for a moment after each change of file. */
let parser: Parser | undefined;

function isOpen(name: string): boolean {
  if (!TABLES[name]) return state.open[name] ?? true;
  return choices.open[name] ?? parser === TABLES[name];
}

function wanted(): Wanted {
  const typed = isOpen("parse") && sentence.value.trim() && { sentence: sentence.value };
  const all = {
    parser: {},
    ruleDiagram: isOpen("ruleDiagram") && {},
    ambiguity: isOpen("ambiguity") && {},
    sentences: isOpen("sentences") && {},
    parse: typed && { ...typed, derivation: derivation.value },
    trace: typed && parser && isOpen("trace") && { ...typed, kind: traceKind.value },
    ll1Table: (isOpen("ll1Table") || isOpen("sets")) && {},
    lrTable: isOpen("lrTable") && { kind: lrKind.value },
  };
  return Object.fromEntries(Object.entries(all).filter(([, params]) => params));
}

function arrange(): void {
  for (const name of folds) if (parser || !TABLES[name]) fold(name).open = isOpen(name);
  traceKind.value = choices.traceKind ?? (parser === "bottom-up" ? "lalr1" : "ll1");
  find("#parse").hidden = !sentence.value.trim();
  if (!sentence.value.trim()) forget("parse", "trace");
  if (file) tell({ file, wanted: wanted() });
}

// VS Code discards the page whenever the panel is hidden.
function keep(): void {
  choices.sentence = sentence.value;
  if (file) state.files[file] = choices;
  host.setState(Object.assign(state, { derivation: derivation.value, lrKind: lrKind.value }));
  arrange();
}

function turnTo(other: string | null): void {
  if (other !== file) {
    file = other;
    parser = undefined;
    choices = state.files[file ?? ""] ?? { open: {} };
    sentence.value = choices.sentence ?? "";
    forget(...SECTIONS);
  }
  find("main").hidden = file === null;
  find("#idle").hidden = file !== null;
  arrange();
}

function receive(update: Update): void {
  if ("file" in update) turnTo(update.file);
  else if ("outdated" in update) outdate(update.outdated);
  else if (update.section !== "parser") show(update);
  else {
    const result = "result" in update ? (update.result as Results["parser"] | null) : null;
    parser = result?.parser ?? parser ?? "top-down";
    arrange();
  }
}

derivation.value = state.derivation;
lrKind.value = state.lrKind;
for (const name of folds) {
  // Unlike `toggle`, a click is always the user's doing. Enter and Space click too.
  fold(name).firstElementChild?.addEventListener("click", (event) => {
    event.preventDefault();
    fold(name).open = !fold(name).open;
    (TABLES[name] ? choices : state).open[name] = fold(name).open;
    keep();
  });
}
for (const control of [sentence, derivation, traceKind, lrKind]) {
  control.addEventListener("input", () => {
    if (control === traceKind) choices.traceKind = traceKind.value;
    keep();
  });
}
document.addEventListener("click", ({ target }) => {
  const { range, example } = target instanceof HTMLElement ? target.dataset : ({} as DOMStringMap);
  if (range) tell({ reveal: JSON.parse(range) });
  if (example === undefined) return;
  sentence.value = example;
  state.open.parse = true;
  keep();
  sentence.focus();
});
window.addEventListener("message", (event: MessageEvent<Update>) => receive(event.data));
tell({ loaded: true });
