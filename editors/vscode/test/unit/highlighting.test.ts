import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const source = readFileSync(new URL("../../language/highlighting.json", import.meta.url), "utf8");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(source, "highlighting.json"),
}).loadGrammar("source.cfgrammar");

function coloured(line: string, scope: string): string[] | undefined {
  return grammar
    ?.tokenizeLine(line, null)
    .tokens.filter((token) => token.scopes.at(-1)?.startsWith(scope))
    .map((token) => line.slice(token.startIndex, token.endIndex));
}

const CASES: [string, string, string[]][] = [
  ["E' -> + T E' | T' | ε", "string", []],
  ["E' -> + T E' | ε", "constant", ["ε"]],
  ["stmt-list->stmt", "entity", ["stmt-list"]],
  ["<a list> ::= <item> < x", "entity", ["<a list>", "<item>"]],
  ["N -> 'is''it' \"# no\" [0.5] # yes", "string", ["'is'", "'it'", '"# no"']],
  ["N -> 'it' [0.5] # yes", "comment", ["# yes"]],
  ["S -> a S | # | #tag", "comment", []],
  ["S -> x = y", "keyword", ["->"]],
];

for (const [line, scope, expected] of CASES) {
  test(`${scope} in ${line}`, () => assert.deepEqual(coloured(line, scope), expected));
}
