import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { becomes } from "./eventually.ts";
import { GRAMMAR_LANGUAGE, Workbench } from "./workbench.ts";

const TYPED = {
  "english.cfg": "S -> NP VP\nNP -> Det N\nVP -> V NP | V\nDet -> 'the' | 'a'\nN -> 'dog'\nV -> 'saw'\n",
  "sums.cfg": "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | i\nL -> l | r\nR -> ε | e\n",
  "lists.bnf": '<list> ::= <item> | <item> "," <list>\n<item> ::= "x" | "xy" | ""\n',
  "wirth.ebnf": 'expr = term { "+" term } ;\nterm = "(" expr ")" | [ "-" ] ex\n',
};
const QUOTED = 's ::= "while" t\nt ::= "x" | ';
const UNCLOSED = 's ::= "x" | "(';
const files = {
  ...Object.fromEntries(Object.keys(TYPED).map((name) => [name, ""])),
  "quoted.bnf": QUOTED,
  "unclosed.bnf": UNCLOSED,
  "ambiguous.cfg": "E -> E + E | id\n",
  "recursive.cfg": "S -> S a | b\n",
};

describe("typing in VS Code, with its default settings", () => {
  const code = new Workbench();
  const notified = (text: string) => code.page.locator(".notifications-toasts", { hasText: text }).waitFor();
  before(() => code.start({ files }));
  after(() => code.stop());

  test("completing inside quotes leaves no extra quote", async () => {
    await code.open("quoted.bnf");
    await code.hasLanguage(GRAMMAR_LANGUAGE);
    await code.page.locator(".codelens-decoration").waitFor();
    await code.press("Control+End");
    await code.type('"wh');
    await code.press("Control+Space");
    await code.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: '"while"' }).waitFor();
    await code.press("Tab");
    await code.saves("quoted.bnf", `${QUOTED}"while"`);
  });

  test("the quote that closes a string is not doubled", async () => {
    await code.open("unclosed.bnf");
    await code.hasLanguage(GRAMMAR_LANGUAGE);
    await code.press("Control+End");
    await code.type('"');
    await code.saves("unclosed.bnf", `${UNCLOSED}"`);
  });

  for (const [name, text] of Object.entries(TYPED)) {
    test(`${name} comes out as it was typed`, async () => {
      await code.open(name);
      await code.type(text);
      await code.hasLanguage(GRAMMAR_LANGUAGE);
      await code.saves(name, text);
    });
  }

  test("Fix All says what it leaves to the user, and when it has nothing to do", async () => {
    await code.open("ambiguous.cfg");
    await code.page.locator(".codelens-decoration", { hasText: /\bambiguous/ }).waitFor();
    await code.command("cfgls: Fix All");
    await notified("Fix All changed nothing");
    await code.saves("ambiguous.cfg", files["ambiguous.cfg"]);
    await code.open("lists.bnf");
    await code.press("Control+a", "Delete");
    await code.page.keyboard.insertText("<a> ::= x");
    await code.command("cfgls: Fix All");
    await notified("no finding has a safe fix");
    await code.saves("lists.bnf", "<a> ::= x");
  });

  test("a code leads to its explanation, and the menu to saying that the parser is bottom-up", async () => {
    await code.open("recursive.cfg");
    await code.hasWarnings("recursive.cfg", 1);
    await code.press("F8");
    await code.page.locator(".marker-widget a.code-link", { hasText: "left-recursion" }).click();
    await code.editor("left-recursion.md").waitFor();
    await code.open("recursive.cfg");
    await code.quickFix("Eliminate left recursion");
    const entries = code.page.locator(".action-widget .monaco-list-row");
    assert.equal(await entries.filter({ hasText: "Ignore here: left-recursion" }).count(), 1);
    await code.choose("My parser is bottom-up", () => code.press("Control+."));
    await code.saves("recursive.cfg", `# cfgls: parser=bottom-up\n${files["recursive.cfg"]}`);
  });

  test("turning on the editor's inlay hints is enough to see them", async () => {
    const hasHints = async () => /\{\sb\s\}/.test(await code.editor("recursive.cfg").innerText());
    assert.equal(await hasHints(), false);
    await code.configure({ "editor.inlayHints.enabled": "on" });
    await code.open("recursive.cfg");
    await becomes(hasHints, true);
  });
});
