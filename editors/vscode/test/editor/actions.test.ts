import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { eventually } from "./eventually.ts";
import { Workbench } from "./workbench.ts";

const SUMS = "E -> E + T | T\nT -> id\n";
const FIXED = "E -> T E'\nE' -> + T E' | ε\nT -> id\n";
const ROWS = new URL("../../../../tests/data/repairs/trailing-separator.cfg", import.meta.url);
const BOTTOM_UP = `# cfgls: parser=bottom-up\n${readFileSync(ROWS, "utf8")}`;

describe("steps and whole rewrites", () => {
  const code = new Workbench();
  const fix = (title: string) => code.choose(title, () => code.press("Control+."));
  const source = (title: string) => code.choose(title, () => code.command("Source Action..."));
  before(() => code.start({ files: { "sums.cfg": SUMS, "rows.cfg": BOTTOM_UP } }));
  after(() => code.stop());

  async function goToWarning(name: string): Promise<void> {
    await code.open(name);
    await code.hasWarnings(name, 1);
    await code.press("Control+Home", "F8", "Escape");
  }

  test("the steps open beside the grammar, and cannot be edited", async () => {
    await goToWarning("sums.cfg");
    await fix("Show the steps for left-recursion in `E`");
    const steps = code.page.locator('.editor-instance .monaco-editor[data-uri^="cfgls-steps:"]');
    await steps.and(code.page.locator(".focused")).waitFor();
    await eventually(async () => assert.match(await steps.innerText(), /1\.\sEliminate\sleft\srecursion/));
    assert.ok(await code.editor("sums.cfg").isVisible());
    await code.gallery("steps", async () => {});
    await code.page.keyboard.type("zzz");
    await code.page.getByText("Cannot edit in read-only editor").first().waitFor();
    assert.doesNotMatch(await steps.innerText(), /zzz/);
    await code.command("View: Close Editor");
  });

  test("towards LL(1), as a quick fix and as a source action", async () => {
    for (const apply of [fix, source]) {
      await goToWarning("sums.cfg");
      await apply("Rewrite the grammar towards LL(1)");
      await code.saves("sums.cfg", FIXED);
      await code.hasWarnings("sums.cfg", 0);
      await code.press("Control+z");
      await code.saves("sums.cfg", SUMS);
    }
  });

  test("an LR conflict goes with its own fix, and with the rewrite towards LALR(1)", async () => {
    await goToWarning("rows.cfg");
    await code.command("cfgls: Show Grammar Panel");
    const towards = "Rewrite the grammar towards LALR(1)";
    for (const apply of [
      () => fix("Move the `sep` after `some`"),
      () => fix(towards),
      () => source(towards),
    ]) {
      await code.panel("#lrTable .badge.bad").waitFor();
      await goToWarning("rows.cfg");
      await apply();
      await code.panel("#lrTable .badge.good").waitFor();
      await code.hasWarnings("rows.cfg", 0);
      await code.press("Control+z");
      await code.saves("rows.cfg", BOTTOM_UP);
    }
  });
});
