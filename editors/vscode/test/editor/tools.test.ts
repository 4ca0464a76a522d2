import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import cases from "../../../foreign-cases.json" with { type: "json" };
import { becomes } from "./eventually.ts";
import { Workbench } from "./workbench.ts";

const example = (name: string) =>
  readFileSync(new URL(`../../../../grammars/${name}`, import.meta.url), "utf8");
const files = Object.fromEntries(cases.map(({ file }) => [file, example(file)]));

describe("the examples for Bison, ANTLR, Lark and llama.cpp, with default settings", () => {
  const code = new Workbench();
  before(() => code.start({ files }));
  after(() => code.stop());

  for (const { file, lens, fix, fixed, name, line, column, typed, ...finding } of cases) {
    const original = example(file);
    const hasLens = () =>
      becomes(async () => {
        const shown = await code.editor(file).locator(".codelens-decoration").allInnerTexts();
        return shown.join().replace(/\s/g, " ");
      }, lens);
    const goToName = async () => {
      await code.press("Control+g");
      await code.type(`${line}:${column}\n`);
    };

    test(`${file}: lens, panel, hover, quick fix and rename`, async () => {
      await code.open(file);
      await hasLens();
      await code.command("cfgls: Show Grammar Panel");
      await code.panel("#sets th.rule").getByText(name, { exact: true }).waitFor();
      await code.open(file);
      await goToName();
      await code.press("Control+k", "Control+i");
      await code.page.locator(".monaco-hover:visible", { hasText: "FIRST" }).waitFor();

      await code.press("Escape", "Control+Home", "F8");
      await code.page.locator(".marker-widget", { hasText: finding.code }).waitFor();
      await code.quickFix(fix);
      await code.press("Enter");
      await becomes(async () => {
        await code.press("Control+s");
        return readFileSync(join(code.host.workspace, file), "utf8").split("\n").includes(fixed);
      }, true);
      await code.hasWarnings(file, 0);
      await code.press("Control+z");
      await code.saves(file, original);

      await goToName();
      await code.press("F2");
      await code.editor(file).locator(".rename-input:focus").waitFor();
      await code.type("renamed\n");
      await code.saves(
        file,
        original.replace(/\n.*/s, (rules) => rules.replaceAll(name, "renamed")),
      );
      await code.press("Control+z");
      await code.saves(file, original);
    });

    test(`${file}: Enter is a line break beside a suggestion, and Tab accepts it`, async () => {
      const suggestion = code.page.locator(".suggest-widget.visible .monaco-list-row.focused");
      await code.open(file);
      await code.press("Control+End");
      const head = `more ${file.endsWith(".gbnf") ? "::=" : ":"} `;
      await code.type(head);
      for (const key of ["Tab", "Enter"]) {
        await code.type(` ${name.slice(0, 2)}`);
        await code.press("Control+Space");
        await suggestion.filter({ hasText: name }).waitFor();
        await code.press(key);
      }
      await code.type(`${typed}\n`);
      await code.saves(file, `${original}${head} ${name} ${name.slice(0, 2)}\n${typed}\n`);
    });
  }
});
