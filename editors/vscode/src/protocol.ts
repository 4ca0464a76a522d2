/** What cfgls adds to LSP. Only the fields called `svg` and `trees` are markup. */

export const LANGUAGE = "cfgrammar";

export interface RuleDiagram {
  rule: string;
  svg: string;
}

export interface Ll1Table {
  ll1: boolean;
  terminals: string[];
  rows: { rule: string; cells: Record<string, string[]> }[];
  omitted: string | null;
  /** What the answer rests on, such as text that cannot be read. */
  caveat?: string;
}

export interface Sentence {
  sentence: string;
  derivation: "leftmost" | "rightmost";
}

export interface Parse {
  accepted: boolean;
  summary: string;
  trees: string[];
  derivation: string[];
  caveat?: string;
}

export interface Ambiguity {
  verdict: "pending" | "ambiguous" | "unambiguous" | "undecided";
  reason: string;
  sentence?: string;
  readings?: string[];
  trees?: string[];
}

/** The result of each request `cfgls/NAME` that the panel shows. */
export interface Results {
  ruleDiagram: RuleDiagram;
  parse: Parse;
  ambiguity: Ambiguity;
  ll1Table: Ll1Table;
}
