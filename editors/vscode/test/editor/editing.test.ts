import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { becomes } from "./eventually.ts";
import { GRAMMAR_LANGUAGE, WINDOW, Workbench } from "./workbench.ts";

const SUMS = "# x = a + (b + c)\nstmt -> id = expr\nterm -> ( expr ) | id\nexpr -> expr + term | term\n";
const GRAMMAR = "# Arithmetic\nE -> E + T | T\nT -> T * id | id\n";
const FIXED = "# Arithmetic\nE -> T E'\nE' -> + T E' | ε\nT -> id T'\nT' -> * id T' | ε\n";
const SMALL = "S -> S a | b\n";

const files = {
  "sums.cfg": SUMS,
  "all.cfg": GRAMMAR,
  "colons.cfg": "sum : sum '+' term | term ;\nterm : 'x' ;\n",
  "latex.cfg": "$$E \\rightarrow E + T \\mid T$$\n$$T \\to \\text{id}$$\n",
  "arrowless.cfg": "expr expr PLUS term\nexpr term\nterm NUM\n",
  "renames.cfg": Array.from({ length: 20 }, (_, n) => `before${n} -> after${n}\n`).join(""),
  "setup.cfg": "[metadata]\nname = demo\n",
  "mypy.cfg": "[mypy]\nstrict = True\n",
  "paths.cfg": "root = /srv\nlogs = $root/log\nport = 80\n",
  "new.cfg": "",
  "declined.cfg": SMALL,
  "associated.cfg": SMALL,
  "project.cfg": `${SMALL}U -> c\n`,
  "cfgls.toml": 'ignore = ["unreachable-rule"]\n',
  ".vscode/settings.json": JSON.stringify({ "files.associations": { "associated.*": "properties" } }),
};

describe("editing in VS Code", () => {
  const code = new Workbench();
  before(() => code.start({ files }));
  after(() => code.stop());

  /** A later file's findings show that the extension has had its turn at the earlier ones. */
  async function stayProperties(...names: string[]): Promise<void> {
    for (const name of names) await code.open(name);
    await code.open("colons.cfg");
    await code.hasWarnings("colons.cfg", 1);
    for (const name of names) {
      await code.open(name);
      await code.hasLanguage("Properties");
      assert.equal(await code.editor(name).locator("[class*=squiggly]").count(), 0);
    }
  }

  test("the quick fix eliminates left recursion, and one undo takes it back", async () => {
    const fixed = SUMS.replace("expr + term | term", "term expr'\nexpr' -> + term expr' | ε");
    await code.open("sums.cfg");
    await code.hasLanguage(GRAMMAR_LANGUAGE);
    await code.hasWarnings("sums.cfg", 1);
    await code.page.locator(".codelens-decoration", { hasText: /unambiguous/i }).waitFor();
    await code.page.setViewportSize({ width: 1100, height: 590 });
    await code.command("Problems: Focus on Problems View");
    await code.page.locator(".markers-panel .monaco-list-row", { hasText: "left-recursion" }).dblclick();
    await code.quickFix("Eliminate left recursion");
    await code.screenshot("quick-fix", 335);
    await code.press("Enter");
    await code.saves("sums.cfg", fixed);
    await code.hasWarnings("sums.cfg", 0);
    await code.press("Control+z");
    await code.saves("sums.cfg", SUMS);
    await code.hasWarnings("sums.cfg", 1);
    await code.page.setViewportSize(WINDOW);
  });

  test("configuration files keep their language and get no findings", () =>
    stayProperties("setup.cfg", "mypy.cfg", "paths.cfg", "renames.cfg"));

  test("whatever the server reads is a grammar", async () => {
    for (const name of ["latex.cfg", "arrowless.cfg"]) {
      await code.open(name);
      await code.hasLanguage(GRAMMAR_LANGUAGE);
      await code.hasWarnings(name, 1);
    }
  });

  test("Fix All, comment toggling and snippets", async () => {
    await code.open("all.cfg");
    await code.hasWarnings("all.cfg", 2);
    await code.command("cfgls: Fix All");
    await code.saves("all.cfg", FIXED);
    await code.press("Control+Home", "Control+/");
    await code.saves("all.cfg", FIXED.slice(2));
    await code.press("Control+/", "Control+End");
    await code.command("Snippets: Insert Snippet");
    await code.pick("cfgls-ignore");
    await code.saves("all.cfg", `${FIXED}# cfgls: ignore=common-prefix`);
  });

  test("a new file turns into a grammar as it is typed", async () => {
    await code.open("new.cfg");
    await code.hasLanguage("Properties");
    await code.page.keyboard.type("S -> S a | b");
    await code.hasLanguage(GRAMMAR_LANGUAGE);
    await code.hasWarnings("new.cfg", 1);
    await code.saves("new.cfg", "S -> S a | b");
  });

  test("cfgls.toml holds until the user sets something, which needs no restart", async () => {
    const faded = () => code.editor("project.cfg").locator(".squiggly-inline-unnecessary").count();
    await code.open("project.cfg");
    await code.hasWarnings("project.cfg", 1);
    assert.equal(await faded(), 0);
    await code.configure({ "cfgls.ignore": [] });
    await code.open("project.cfg");
    await becomes(async () => (await faded()) > 0, true);
    await code.configure({ "cfgls.parser": "bottom-up" });
    await code.open("project.cfg");
    await code.hasWarnings("project.cfg", 0);
    await code.configure({});
    await code.open("project.cfg");
    await code.hasWarnings("project.cfg", 1);
  });

  test("a language that the user chose stays, also after a reload", async () => {
    await code.open("declined.cfg");
    await code.hasWarnings("declined.cfg", 1);
    await code.command("Change Language Mode");
    await code.pick("Properties");
    await code.hasWarnings("declined.cfg", 0);
    await code.page.keyboard.type(" ");
    await code.saves("declined.cfg", ` ${SMALL}`);
    await stayProperties("declined.cfg", "associated.cfg");
    await code.reload();
    await stayProperties("declined.cfg");
  });
});
