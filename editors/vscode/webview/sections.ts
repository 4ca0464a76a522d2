/** How each answer of the server is shown. */

import type { Ambiguity, Parse, Results, RuleDiagram } from "../src/protocol.ts";
import { element, NOT_ANALYSED, note, picture, qualified, standing } from "./dom.ts";
import { ll1Table } from "./lookahead.ts";

const VERDICTS = {
  pending: ["", "Searching…"],
  ambiguous: ["bad", "Ambiguous"],
  unambiguous: ["good", "Unambiguous"],
  undecided: ["", "Undecided"],
} as const;

/** Trees one above the other, each with its text. They fit the width until the box is ticked. */
function forest(remark: string, figures: Node[][]): HTMLElement {
  const box = Object.assign(document.createElement("input"), { type: "checkbox" });
  const head = element("p", "note", remark, element("label", "enlarge", box, "Enlarge"));
  return element("div", "forest", head, ...figures.map((parts) => element("figure", "", ...parts)));
}

function ruleDiagram(diagram: RuleDiagram | null): Node[] {
  if (!diagram) return [note("Put the cursor in a rule.")];
  return [element("h2", "code rule", diagram.rule), picture(diagram.svg)];
}

function ambiguity(result: Ambiguity | null): Node[] {
  if (!result) return [note(NOT_ANALYSED)];
  const [tone, badge] = VERDICTS[result.verdict];
  const line = standing(tone, badge, result.verdict === "pending" ? "" : result.reason);
  const { phraseTrees, context, readings = [] } = result;
  if (!phraseTrees) return [line];
  const figures = phraseTrees.map((tree) => [picture(tree, 0)]);
  return [
    line,
    element("div", "code readings", ...readings.map((reading) => element("div", "", reading))),
    forest("The trees part at the heavy boxes. Dashes skip shared steps.", figures),
    ...(context ? [element("p", "", "A whole sentence: ", element("span", "code", context))] : []),
  ];
}

function parse(result: Parse | null): Node[] {
  if (!result) return [];
  // The summary starts with its verdict: "Accepted, with 2 parse trees".
  const [, verdict = "", rest = ""] = /^(\w*)\W*(.*)$/s.exec(result.summary) ?? [];
  const line = qualified(result.accepted, verdict, rest, result.caveat);
  if (!result.accepted) return [line];
  const figures = result.trees.map((tree, index) => {
    const steps = (result.derivations[index] ?? []).map((step) => element("li", "", step));
    return [picture(tree, 0), element("ol", "code", ...steps)];
  });
  return [line, forest("Each tree has its derivation below it.", figures)];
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
