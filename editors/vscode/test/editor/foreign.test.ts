import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { becomes } from "./eventually.ts";
import { RECORDED, sent } from "./wire.ts";
import { Workbench } from "./workbench.ts";

const OTHER_EXTENSION = {
  name: "other",
  publisher: "other",
  version: "1.0.0",
  engines: { vscode: "*" },
  contributes: { languages: [{ id: "other", aliases: ["Other"], extensions: [".gbnf"] }] },
};
const files = {
  "notes.txt": "S -> S a | b\n",
  "setup.cfg": "[metadata]\nname = demo\n",
  "sum.lark": 'start: sum\nsum: sum "+" sum | "x"\n',
  "sum.gbnf": 'root ::= root "+" root | "x"\n',
  "Sum.g4": "grammar Sum;\nsum : sum '+' 'x' | 'x' ;\n",
  "sum.y": "%%\nsum : sum '+' sum | 'x' ;\n",
  "sum.yy": "%%\nsum : sum '+' sum | 'x' ;\n",
  "../extensions/other.other-1.0.0/package.json": JSON.stringify(OTHER_EXTENSION),
};

describe("other tools' files", () => {
  const code = new Workbench();
  const count = (method: string) => sent(code.host).filter((message) => message.method === method).length;
  const isWarned = (name: string) => code.editor(name).locator(".squiggly-warning").first().waitFor();
  before(() => code.start({ files, machineSettings: RECORDED }));
  after(() => code.stop());

  test("a file that is no grammar wakes the extension, but starts no server", async () => {
    await code.open("setup.cfg");
    await code.open("notes.txt");
    await code.command("Developer: Show Running Extensions");
    await code.page.locator(".runtime-extensions-editor .extension", { hasText: "cfgls" }).waitFor();
    assert.deepEqual(sent(code.host), []);
  });

  test("plain text stays plain, and gets findings, the code lens and the panel", async () => {
    await code.open("sum.lark");
    await isWarned("sum.lark");
    await code.hasLanguage("Plain Text");
    await code.page.locator(".codelens-decoration a", { hasText: /\bambiguous/i }).click();
    await becomes(() => code.panel("#sets th.rule").allTextContents(), ["start", "sum"]);
    await code.command("View: Close Editors in Other Groups");
  });

  test("they get the commands, but no formatter and no colours", async () => {
    await code.open("sum.lark");
    await code.page.locator('.editor-actions [aria-label^="Show Grammar Panel"]').first().waitFor();
    await code.command("cfgls: Fix All");
    await code.open("sum.lark");
    await code.press("Control+Shift+i");
    await code.page
      .getByText(/no formatter for/)
      .first()
      .waitFor();
    await code.press("Escape");
    assert.equal(count("textDocument/formatting") + count("textDocument/semanticTokens/full"), 0);
  });

  test("each extension reaches the server", async () => {
    for (const name of ["Sum.g4", "sum.y", "sum.yy"]) {
      const earlier = count("textDocument/didOpen");
      await code.open(name);
      await becomes(() => count("textDocument/didOpen"), earlier + 1);
    }
  });

  test("a lone file keeps the language of another extension", async () => {
    const file = `vscode-remote://${new URL(code.host.origin).host}${code.host.workspace}/sum.gbnf`;
    const payload = JSON.stringify([["openFile", file]]);
    await code.page.goto(`${code.host.origin}/?ew=true&payload=${encodeURIComponent(payload)}`);
    await isWarned("sum.gbnf");
    await code.hasLanguage("Other");
  });
});
