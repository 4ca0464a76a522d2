/** Example sentences, and what becomes of the sentence in the box. */

import type { Move, Parse, Sentences, Trace, Working } from "../src/protocol.ts";
import { caution, counted, element, forest, note, part, picture, qualified, worked } from "./dom.ts";

export function sentences(answer: Working<Sentences> | null): Node[] {
  return worked(answer, ({ sentences, complete }) => {
    if (!sentences.length)
      return [note(complete ? "The grammar derives no sentence." : "None was found in time.")];
    const buttons = sentences.map((text) => {
      const button = element("button", "code example", text);
      button.dataset.example = text;
      return button;
    });
    return [
      note(`${complete ? "The whole language" : "The shortest"}. Click one to try it.`),
      ...caution(answer?.caveat),
      element("div", "examples", ...buttons),
    ];
  });
}

export function acceptance(result: Parse | null): Node[] {
  if (!result) return [];
  // The summary starts with its verdict: "Accepted, with 2 parse trees".
  const [, verdict = "", rest = ""] = /^(\w*)\W*(.*)$/s.exec(result.summary) ?? [];
  return [qualified(result.accepted, verdict, rest, result.caveat)];
}

export function trees(result: Parse | null): Node[] {
  if (!result?.accepted) return [];
  const figures = result.trees.map((tree, index) => {
    const steps = (result.derivations[index] ?? []).map((step) => element("li", "", step));
    return [picture(tree, 0), element("ol", "code derivation", ...steps)];
  });
  return [forest("Each tree has its derivation below it.", figures)];
}

export function trace(answer: Working<Trace> | null): Node[] {
  return worked(answer, (result) => {
    const titles = ["Stack", ...(result.moves[0]?.symbols ? ["Symbols"] : []), "Input", "Action"];
    const head = element("thead", "", element("tr", "", ...titles.map((title) => element("th", "", title))));
    const table = element("table", "code pinned moves", head, element("tbody", "", ...result.moves.map(row)));
    return [
      note(`${outcome(result)} The top of the stack is at the right.`),
      ...caution(answer?.caveat),
      part("moves", element("div", "scroll pane", table)),
    ];
  });
}

function outcome({ name, moves, isCut }: Trace): string {
  const last = moves.at(-1)?.action ?? "";
  if (isCut) return `Only the first ${moves.length} moves are shown.`;
  if (last === "accept") return `The ${name} parser accepts in ${counted(moves.length, "move")}.`;
  const cause = last.startsWith("error: conflict") ? "a conflict" : "an error";
  return `The ${name} parser stops with ${cause} at move ${moves.length}.`;
}

function row({ stack, symbols, input, action }: Move): HTMLElement {
  const isError = action.startsWith("error");
  return element(
    "tr",
    isError ? "stopped" : "",
    ...(symbols ? [cell("stack", stack), cell("stack", symbols)] : [cell("stack lone", stack)]),
    cell("input", input),
    element("td", "", isError ? `✗ ${action.replace(/^error: (?=conflict)/, "")}` : action),
  );
}

/** On one line, with all of it as a tooltip. */
function cell(className: string, symbols: unknown[]): HTMLElement {
  const title = symbols.join(" ");
  const text = Object.assign(element("span", "", title), { dir: "ltr" });
  return Object.assign(element("td", "", element("div", className, text)), { title });
}
