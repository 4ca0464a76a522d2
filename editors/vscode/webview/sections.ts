/** How each answer of the server is shown. */

import type { Ambiguity, Results, RuleDiagram } from "../src/protocol.ts";
import { element, forest, NOT_ANALYSED, note, picture, standing } from "./dom.ts";
import { ll1Table, sets } from "./lookahead.ts";
import { lrTable } from "./lr.ts";
import { acceptance, sentences, trace, trees } from "./trying.ts";

const VERDICTS = {
  pending: ["", "Searching…"],
  ambiguous: ["bad", "Ambiguous"],
  unambiguous: ["good", "Unambiguous"],
  undecided: ["", "Undecided"],
} as const;

function ruleDiagram(diagram: RuleDiagram | null): Node[] {
  if (!diagram) return [note("Put the cursor in a rule.")];
  return [element("h2", "code rule", diagram.rule), picture(diagram.svg)];
}

function ambiguity(result: Ambiguity | null): Node[] {
  if (!result) return [note(NOT_ANALYSED)];
  const [tone, badge] = VERDICTS[result.verdict];
  const line = standing(tone, badge, result.verdict === "pending" ? "" : result.reason);
  const { phraseTrees, context, text, readings = [] } = result;
  if (!phraseTrees) return [line];
  const figures = phraseTrees.map((tree) => [picture(tree, 0)]);
  return [
    line,
    element("div", "code readings", ...readings.map((reading) => element("div", "", reading))),
    forest("The trees part at the heavy boxes. Dashes skip shared steps.", figures),
    ...(context ? [element("p", "", "A whole sentence: ", element("span", "code", context))] : []),
    ...(text ? [element("p", "", "A text to try: ", element("span", "code", text))] : []),
  ];
}

/** For each request, by the id of the place that it fills. */
const RENDERERS: { [Name in keyof Results]: Record<string, (result: Results[Name] | null) => Node[]> } = {
  parser: {},
  ruleDiagram: { ruleDiagram },
  ambiguity: { ambiguity },
  sentences: { sentences },
  parse: { acceptance, trees },
  trace: { trace },
  ll1Table: { ll1Table, sets },
  lrTable: { lrTable },
};

export const SECTIONS = Object.keys(RENDERERS) as (keyof Results)[];

export const placesOf = (section: keyof Results) => Object.keys(RENDERERS[section]);

export function render<Name extends keyof Results>(
  section: Name,
  place: string,
  result: Results[Name] | null,
): Node[] {
  return RENDERERS[section][place]?.(result) ?? [];
}
