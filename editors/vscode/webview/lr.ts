/** The LR table's section. */

import type { LrState, LrTable, Working } from "../src/protocol.ts";
import { counted, element, firstFew, forest, link, note, part, picture, qualified, worked } from "./dom.ts";
import { actionGrid, cellId, stateId } from "./lr-grid.ts";

// A longer closure would bury the kernels.
const CLOSURE_IN_VIEW = 8;
// In characters. With longer items the states do not fit side by side.
const NARROW_ITEM = 30;

export function lrTable(answer: Working<LrTable> | null): Node[] {
  return worked(answer, (result) => {
    const { states, moreStates, svg } = result;
    const productions = result.productions.map((text) => element("li", "", text));
    const command = element("span", "code", `cfgls analyze --table ${result.kind}`);
    const cut = element(
      "p",
      "note",
      `Only the first ${states.length} states are shown. For all, run `,
      command,
    );
    const isWide = states.some(({ items }) => items.some((item) => item.length > NARROW_ITEM));
    return [
      verdict(result, answer?.caveat),
      ...firstFew(states.flatMap(conflicts)),
      ...(moreStates ? [cut] : []),
      svg ? fold("automaton", "Automaton", drawing(svg)) : note("The automaton is too large to draw."),
      fold("table", "ACTION and GOTO", part("grid", actionGrid(result))),
      fold("productions", "Productions", pane("numbered", element("ol", "code numbered", ...productions))),
      fold(
        "items",
        "Item sets",
        note("Kernel items are bold, and their closure follows."),
        pane("states", element("div", isWide ? "code states wide" : "code states", ...states.map(itemSet))),
      ),
    ];
  });
}

function verdict(result: LrTable, caveat?: string): HTMLElement {
  const { shift_reduce, reduce_reduce } = result.conflicts;
  const total = shift_reduce + reduce_reduce;
  const text = [
    total ? `${shift_reduce} shift/reduce and ${reduce_reduce} reduce/reduce.` : "",
    result.remark,
    result.settled ? `Precedence settles ${counted(result.settled, "conflict")}.` : "",
    `The ${result.name} automaton has ${counted(result.states.length + result.moreStates, "state")}.`,
  ];
  const badge = total ? counted(total, "conflict") : "No conflicts";
  const line = qualified(!total, badge, text.filter(Boolean).join(" "), caveat);
  // The remark says why the grammar is not in the class all the same.
  if (result.remark) line.querySelector(".good")?.classList.remove("good");
  return line;
}

function conflicts({ actions }: LrState, number: number): HTMLElement[] {
  // One entry for all the tokens that have the same choice.
  const tokens = new Map<string, string[]>();
  for (const [token, own] of Object.entries(actions)) {
    const key = JSON.stringify(own);
    if (own.length > 1) tokens.set(key, [...(tokens.get(key) ?? []), token]);
  }
  return [...tokens].map(([key, own]) =>
    element(
      "li",
      "",
      link(`State ${number}`, stateId(number)),
      " has a choice on",
      ...own.flatMap((token) => [" ", element("span", "code", link(token, cellId(number, token)))]),
      ...(JSON.parse(key) as string[]).map((action) => element("div", "code choice", action)),
    ),
  );
}

function drawing(svg: string): HTMLElement {
  return forest("Each state shows its kernel. A heavy box has a conflict.", [[picture(svg, 0)]]);
}

function itemSet({ items, kernel, actions }: LrState, number: number): HTMLElement {
  const hasConflict = Object.values(actions).some((own) => own.length > 1);
  const lines = items.map((item, index) => element("div", index < kernel ? "item kernel" : "item", item));
  const closure = lines.splice(kernel);
  const summary = element("summary", "", `${closure.length} in the closure`);
  const box = element(
    "div",
    hasConflict ? "conflict" : "",
    element("div", "rule", `I${number}${hasConflict ? " (conflict)" : ""}`),
    ...lines,
    ...(closure.length > CLOSURE_IN_VIEW ? [element("details", "", summary, ...closure)] : closure),
  );
  return Object.assign(box, { id: stateId(number) });
}

const pane = (name: string, content: Node) => part(name, element("div", "scroll pane", content));

function fold(name: string, title: string, ...content: Node[]): HTMLElement {
  const details = element("details", "", element("summary", "", title), ...content);
  return part(name, Object.assign(details, { open: true }));
}
