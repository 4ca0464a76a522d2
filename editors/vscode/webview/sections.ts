/** How each answer of the server is shown. */

import type { Ambiguity, Ll1Table, Parse, Results, RuleDiagram } from "../src/protocol.ts";
import { element, note, picture } from "./dom.ts";

const NOT_ANALYSED = "There are no rules to analyse.";
const VERDICTS = {
  pending: ["", "Searching…"],
  ambiguous: ["bad", "Ambiguous"],
  unambiguous: ["good", "Unambiguous"],
  undecided: ["", "Undecided"],
} as const;

function standing(tone: string, badge: string, text: string): HTMLElement {
  return element("p", "", element("span", `badge ${tone}`, badge), " ", text);
}

function forest(trees: string[], captions: string[] = []): HTMLElement {
  const figures = trees.map((tree, index) => {
    const caption = captions[index];
    return element("figure", "", ...(caption ? [element("figcaption", "code", caption)] : []), picture(tree));
  });
  return element("div", "forest", ...figures);
}

function ruleDiagram(diagram: RuleDiagram | null): Node[] {
  if (!diagram) return [note("Put the cursor in a rule.")];
  return [element("h2", "code rule", diagram.rule), picture(diagram.svg)];
}

function ambiguity(result: Ambiguity | null): Node[] {
  if (!result) return [note(NOT_ANALYSED)];
  const [tone, badge] = VERDICTS[result.verdict];
  const line = standing(tone, badge, result.verdict === "pending" ? "" : result.reason);
  if (!result.trees) return [line];
  const sentence = element(
    "p",
    "",
    "Two trees for ",
    element("span", "code terminal", result.sentence || "ε"),
  );
  return [line, sentence, forest(result.trees, result.readings)];
}

/** Nothing is green that rests on a caveat. */
function qualified(good: boolean, badge: string, text: string, caveat?: string): HTMLElement {
  if (!caveat) return standing(good ? "good" : "bad", badge, text);
  return standing(good ? VERDICTS.undecided[0] : "bad", badge, `${text.replace(/\.$/, "")}, but ${caveat}.`);
}

function parse(result: Parse | null): Node[] {
  if (!result) return [];
  // The summary starts with its verdict: "Accepted, with 2 parse trees".
  const [, verdict = "", rest = ""] = /^(\w*)\W*(.*)$/s.exec(result.summary) ?? [];
  const line = qualified(result.accepted, verdict, rest, result.caveat);
  if (!result.accepted) return [line];
  const steps = result.derivation.map((step) => element("li", "", step));
  return [line, forest(result.trees), element("ol", "code", ...steps)];
}

function ll1Table(table: Ll1Table | null): Node[] {
  if (!table) return [note(NOT_ANALYSED)];
  const head = table.terminals.map((terminal) => element("th", "terminal", terminal));
  const rows = table.rows.map(({ rule, cells }) => {
    // A terminal may be called `constructor`, which every object has.
    const own = new Map(Object.entries(cells));
    const row = table.terminals.map((terminal) => cell(own.get(terminal) ?? []));
    return element("tr", "", element("th", "rule", rule), ...row);
  });
  const grid = element("table", "code", element("tr", "", element("th", ""), ...head), ...rows);
  return [
    table.ll1
      ? qualified(true, "LL(1)", "One token of lookahead always picks the alternative.", table.caveat)
      : qualified(false, "Not LL(1)", "One token of lookahead is not enough.", table.caveat),
    ...(rows.length ? [element("div", "scroll", grid)] : []),
    ...(table.omitted ? [note(table.omitted)] : []),
  ];
}

function cell(productions: string[]): HTMLElement {
  const lines = productions.map((production) => element("div", "", production));
  return element("td", lines.length > 1 ? "conflict" : "", ...lines);
}

const RENDERERS: { [Name in keyof Results]: (result: Results[Name] | null) => Node[] } = {
  ruleDiagram,
  ambiguity,
  parse,
  ll1Table,
};

export function render<Name extends keyof Results>(section: Name, result: Results[Name] | null): Node[] {
  return RENDERERS[section](result);
}
