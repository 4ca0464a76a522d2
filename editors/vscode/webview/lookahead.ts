/** The LL(1) section, and the sets that it comes from. */

import type { Conflict, Ll1Table } from "../src/protocol.ts";
import { caution, element, firstFew, NOT_ANALYSED, note, qualified } from "./dom.ts";

// In characters. A wider grid would not fit beside an editor.
const WIDEST_GRID = 70;

function table(className: string, head: string[], rows: Node[][]): HTMLElement {
  const lines = [head.map((title) => element("th", "", title)), ...rows];
  const grid = element("table", `code ${className}`, ...lines.map((cells) => element("tr", "", ...cells)));
  return element("div", "scroll", grid);
}

const more = (count: number, what: string) => (count ? [note(`Not shown: ${count} more ${what}.`)] : []);

export function ll1Table(result: Ll1Table | null): Node[] {
  if (!result) return [note(NOT_ANALYSED)];
  const text = result.cause ?? "One token of lookahead always picks the alternative.";
  const layout = gridWidth(result) > WIDEST_GRID ? byAlternative : byTerminal;
  return [
    qualified(result.ll1, result.ll1 ? "LL(1)" : "Not LL(1)", text, result.caveat),
    ...firstFew(result.conflicts.map(conflict)),
    ...more(result.moreConflicts, "rules with conflicts"),
    ...(result.rows.length ? [layout(result)] : []),
    ...(result.omitted ? [note(result.omitted)] : []),
  ];
}

function gridWidth({ terminals, rows }: Ll1Table): number {
  const widths = new Map(terminals.map((terminal) => [terminal, terminal.length]));
  for (const [terminal, choices] of rows.flatMap(({ cells }) => Object.entries(cells))) {
    widths.set(terminal, Math.max(widths.get(terminal) ?? 0, ...choices.map((choice) => choice.length)));
  }
  const names = Math.max(...rows.map(({ rule }) => rule.length));
  return [names, ...widths.values()].reduce((sum, width) => sum + width + 2.5, 0);
}

function conflict({ rule, range, tokens, alternatives }: Conflict): HTMLElement {
  const link = element("button", "link", rule);
  link.dataset.range = JSON.stringify(range);
  const choices = alternatives.map((alternative) => element("div", "code choice", alternative));
  return element(
    "li",
    "",
    element("span", "code", link),
    " has a choice on ",
    element("span", "code terminal", tokens),
    ...choices,
  );
}

function byTerminal({ terminals, rows }: Ll1Table): HTMLElement {
  const lines = rows.map(({ rule, cells }) => {
    // A terminal may be called `constructor`, which every object has.
    const own = new Map(Object.entries(cells));
    const row = terminals.map((terminal) => {
      const choices = (own.get(terminal) ?? []).map((choice) => element("div", "", choice));
      return element("td", choices.length > 1 ? "conflict" : "", ...choices);
    });
    return [element("th", "rule", rule), ...row];
  });
  return table("grid", ["", ...terminals], lines);
}

function byAlternative({ rows }: Ll1Table): HTMLElement {
  const lines = rows.flatMap(({ rule, cells }) => {
    const selectors = new Map<string, Node[]>();
    for (const [terminal, choices] of Object.entries(cells)) {
      for (const choice of new Set(choices)) {
        const token = element("span", choices.length > 1 ? "token conflict" : "token", terminal);
        selectors.set(choice, [...(selectors.get(choice) ?? []), token]);
      }
    }
    const name = Object.assign(element("th", "rule", rule), { rowSpan: selectors.size });
    return [...selectors].map(([choice, tokens], index) => [
      ...(index ? [] : [name]),
      element("td", "", choice),
      element("td", "", ...tokens),
    ]);
  });
  return table("", ["Rule", "Alternative", "Selected by"], lines);
}

export function sets(result: Ll1Table | null): Node[] {
  if (!result?.sets.length) return [note(NOT_ANALYSED)];
  const rows = result.sets.map(({ rule, nullable, first, follow }) => [
    element("th", "rule", rule),
    ...[nullable ? "yes" : "no", first, follow].map((text) => element("td", "", text)),
  ]);
  return [
    ...caution(result.caveat),
    table("", ["Rule", "Nullable", "FIRST", "FOLLOW"], rows),
    ...more(result.moreSets, "rules"),
  ];
}
