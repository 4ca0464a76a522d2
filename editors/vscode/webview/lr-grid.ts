/** ACTION and GOTO as one grid, whose headings stay in view as it scrolls. */

import type { LrState, LrTable } from "../src/protocol.ts";
import { element, link } from "./dom.ts";

export const stateId = (number: number) => `state-${number}`;
export const cellId = (number: number, token: string) => `cell-${number}-${token}`;

export function actionGrid({ terminals, nonterminals, states }: LrTable): HTMLElement {
  // A symbol may be called `constructor`, which every object has.
  const tokens = terminals.filter((token) => states.some(({ actions }) => Object.hasOwn(actions, token)));
  const names = nonterminals.filter((name) => states.some(({ gotos }) => Object.hasOwn(gotos, name)));
  const divided = (index: number) => (index ? "" : "divided");
  const group = (title: string, className: string, colSpan: number) =>
    Object.assign(element("th", className, element("span", "group", title)), { colSpan });
  const head = [
    [element("th", ""), group("ACTION", "", tokens.length), group("GOTO", "divided", names.length)],
    [
      element("th", "", "State"),
      ...tokens.map((token) => element("th", "", token)),
      ...names.map((name, index) => element("th", `rule ${divided(index)}`, name)),
    ],
  ];
  const body = states.map((state, number) => [
    element("th", "", link(String(number), stateId(number))),
    ...tokens.map((token) => actionCell(state, number, token)),
    ...names.map((name, index) =>
      element("td", divided(index), Object.hasOwn(state.gotos, name) ? String(state.gotos[name]) : ""),
    ),
  ]);
  const rows = (tag: string, lines: Node[][]) =>
    element(tag, "", ...lines.map((cells) => element("tr", "", ...cells)));
  const grid = element("table", "code grid pinned actions", rows("thead", head), rows("tbody", body));
  return element("div", "scroll pane", grid);
}

function actionCell({ actions, brief }: LrState, number: number, token: string): HTMLElement {
  if (!Object.hasOwn(actions, token)) return element("td", "");
  const own = brief[token] ?? [];
  const title = actions[token]?.join("\n");
  if (own.length < 2) return Object.assign(element("td", "", ...own), { title });
  return Object.assign(element("td", "conflict", own.join("/")), { title, id: cellId(number, token) });
}
