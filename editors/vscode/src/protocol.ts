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
  /** The whole sentence as text for the file's own lexer. */
  text?: string;
  readings?: string[];
  phraseTrees?: string[];
}

export type Parser = "top-down" | "bottom-up" | "general";

/** An answer that may be too large to work out, or may not exist for this grammar. */
export type Working<Result> = (Result | { unavailable: string }) & { caveat?: string };

export interface LrState {
  items: string[];
  /** How many of the items, from the first, are the kernel. */
  kernel: number;
  actions: Record<string, string[]>;
  /** The same actions as `s5`, `r2` or `acc`. */
  brief: Record<string, string[]>;
  gotos: Record<string, number>;
}

export interface LrTable {
  kind: string;
  name: string;
  conflicts: { shift_reduce: number; reduce_reduce: number };
  remark: string | null;
  /** How many conflicts precedence decides. */
  settled: number;
  productions: string[];
  terminals: string[];
  nonterminals: string[];
  states: LrState[];
  moreStates: number;
  svg: string | null;
}

export interface Move {
  stack: string[] | number[];
  /** What an LR parser's states stand for. */
  symbols?: string[];
  input: string[];
  action: string;
}

export interface Trace {
  name: string;
  moves: Move[];
  isCut: boolean;
}

export interface Sentences {
  sentences: string[];
  complete: boolean;
}

/** The result of each request `cfgls/NAME` that the panel shows. */
export interface Results {
  ruleDiagram: RuleDiagram;
  parse: Parse;
  ambiguity: Ambiguity;
  ll1Table: Ll1Table;
  lrTable: Working<LrTable>;
  trace: Working<Trace>;
  sentences: Working<Sentences>;
  parser: { parser: Parser };
}
