/** What cfgls adds to LSP. Only the fields called `svg`, `trees` and `phraseTrees` are markup. */

export const LANGUAGE = "cfgrammar";

export interface RuleDiagram {
  rule: string;
  svg: string;
}

interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Conflict {
  rule: string;
  range: Range;
  tokens: string;
  alternatives: string[];
}

export interface Ll1Table {
  ll1: boolean;
  cause?: string;
  conflicts: Conflict[];
  moreConflicts: number;
  sets: { rule: string; nullable: boolean; first: string; follow: string }[];
  moreSets: number;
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
  derivations: string[][];
  caveat?: string;
}

export interface Ambiguity {
  verdict: "pending" | "ambiguous" | "unambiguous" | "undecided";
  reason: string;
  /** A whole sentence round the phrase, unless that is one. */
  context?: string;
  readings?: string[];
  phraseTrees?: string[];
}

/** The result of each request `cfgls/NAME` that the panel shows. */
export interface Results {
  ruleDiagram: RuleDiagram;
  parse: Parse;
  ambiguity: Ambiguity;
  ll1Table: Ll1Table;
}
