/** Which documents the server reads. */

import * as vscode from "vscode";
import { LANGUAGE } from "./protocol.ts";

// package.json lists these too, for its menus and for its binding of Enter: settings go only by language.
const FOREIGN = "**/*.{lark,g4,gbnf,y,yy}";

export const OWN_GRAMMARS = [{ language: LANGUAGE }];

/** Other tools' files go by their names, so that their language stays with whoever provides it. */
export const GRAMMARS = [
  ...OWN_GRAMMARS,
  ...["file", "untitled"].map((scheme) => ({ scheme, pattern: FOREIGN })),
];

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(GRAMMARS, document) > 0;
}
