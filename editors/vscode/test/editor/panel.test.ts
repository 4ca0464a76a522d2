import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { becomes, eventually } from "./eventually.ts";
import { Workbench } from "./workbench.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const EDITED = "E -> id R\nR -> + id R | ε";
const FOLDER = new URL("../../../../grammars/", import.meta.url);
const EXAMPLES = readdirSync(FOLDER).filter((name) => name.endsWith(".cfg"));
const files = {
  ...Object.fromEntries(EXAMPLES.map((name) => [name, readFileSync(new URL(name, FOLDER), "utf8")])),
  "wide.cfg": `S -> ${Array.from({ length: 40 }, (_, n) => `word${n} S`).join(" | ")} | ε\n`,
  "broken.cfg": "S -> a T\nT -> b\nU V W\n",
  "sums.cfg": "# Which + comes first?\nE -> E + E | T\nT -> ( E ) | id\n",
  "markup.cfg": `S -> "${MARKUP}" | "${MARKUP}" | constructor T\nT -> "</svg><b>&amp;"\n`,
};

describe("the panel", () => {
  const code = new Workbench();
  const panel = (selector: string) => code.panel(selector);
  const shows = (selector: string, texts: string[]) =>
    becomes(() => panel(selector).allTextContents(), texts);
  before(() => code.start({ files }));
  after(() => code.stop());

  test("opens from the code lens, and draws the rule at the cursor", async () => {
    await code.open("sums.cfg");
    await code.page.locator(".codelens-decoration a", { hasText: /\bambiguous/i }).click();
    await panel("#sentence").waitFor();
    await code.editor("sums.cfg").click();
    await code.press("Control+End", "ArrowUp");
    await shows("#ruleDiagram svg text", ["(", "E", ")", "id"]);
    await code.press("ArrowUp");
    await shows("#ruleDiagram svg text", ["E", "+", "E", "T"]);
  });

  test("shows an ambiguity's two readings and trees, one above the other", async () => {
    await shows("#ambiguity .badge", ["Ambiguous"]);
    await shows("#ambiguity .readings div", ["[id + id] + id", "id + [id + id]"]);
    const [top, bottom] = await Promise.all([0, 1].map((n) => panel("#ambiguity svg").nth(n).boundingBox()));
    assert.ok(top && bottom && top.y + top.height <= bottom.y);
    await panel("#ambiguity .enlarge").click();
    await becomes(
      async () => ((await panel("#ambiguity svg").first().boundingBox())?.width ?? 0) > top.width,
      true,
    );
    await panel("#ambiguity .enlarge").click();
  });

  test("leads the table with the real cause and the conflicts, which link to their rules", async () => {
    await shows("#ll1Table .badge", ["Not LL(1)"]);
    assert.match(await panel("#ll1Table p").first().innerText(), /No amount.*ambiguous.*E is left-recursive/);
    await shows("#ll1Table p:first-of-type .code", ["E"]);
    assert.equal(await panel("#ll1Table .conflict").count(), 2);
    await shows("#sets tr:last-child > *", ["T", "no", "( id", "+ ) $"]);
    await panel("#ll1Table .conflicts .link").click();
    await code.page.locator('[id="status.editor.selection"]', { hasText: "Ln 2, Col 11" }).waitFor();
  });

  test("parses the sentence in the box", async () => {
    const steps = async () => (await panel("#parse li").allTextContents()).slice(0, 3);
    await panel("#sentence").fill("id +");
    await shows("#parse .badge", ["Rejected"]);
    await panel("#sentence").fill("id + id");
    await shows("#parse svg .terminal", ["id", "+", "id"]);
    await becomes(steps, ["E", "E + E", "T + E"]);
    await panel("#derivation").selectOption("rightmost");
    await becomes(steps, ["E", "E + E", "E + T"]);
    await panel("#sentence").fill("id + id + id");
    await becomes(async () => new Set(await panel("#parse figure ol").allTextContents()).size, 2);
  });

  test("takes its colours from the theme", async () => {
    const brightness = (selector: string) =>
      panel(selector)
        .first()
        .evaluate((node) => Number(getComputedStyle(node).stroke.match(/\d+/)?.[0]));
    await panel("#sentence").fill("( id +");
    await shows("#parse .badge", ["Rejected"]);
    await becomes(async () => (await brightness("#ambiguity .edge")) < 128, true);
    // The manual's picture shows the top of the panel.
    await panel("details summary").first().scrollIntoViewIfNeeded();
    await code.screenshot("panel", 765);
    await code.command("Preferences: Toggle between Light/Dark Themes");
    await becomes(async () => (await brightness("#ambiguity .edge")) > 128, true);
    await code.screenshot("panel-dark", 795);
  });

  test("follows the edits", async () => {
    await panel("#sentence").fill("id + id");
    await code.editor("sums.cfg").click();
    await code.press("Control+a");
    await code.page.keyboard.insertText(EDITED);
    await shows(".badge", ["Unambiguous", "Accepted", "LL(1)"]);
    await shows("#ruleDiagram h2", ["R"]);
    await shows("#parse svg .rule", ["E", "R", "R"]);
  });

  test("comes back after a reload, with its sentence", async () => {
    await code.saves("sums.cfg", EDITED);
    await code.reload();
    await shows(".badge", ["Unambiguous", "Accepted", "LL(1)"]);
  });

  test("stays in view when a file is opened from it, and keeps each file's own sentence", async () => {
    await panel("#sentence").click();
    await code.open("broken.cfg");
    await becomes(() => panel("#sentence").inputValue(), "");
    await panel("#sentence").fill("a b");
    await shows(".badge", ["Undecided", "Accepted", "LL(1)"]);
    assert.equal(await panel(".good").count(), 0);
    await code.open("sums.cfg");
    await becomes(() => panel("#sentence").inputValue(), "id + id");
  });

  test("fits the trees and tables of each example to its width", async () => {
    for (const name of [...EXAMPLES, "wide.cfg"]) {
      await code.open(name);
      const start = /^(?!#|\/\/)\S+/m.exec(files[name as keyof typeof files])?.[0];
      await becomes(() => panel("#sets th.rule").first().textContent(), start);
      await becomes(() => panel("#ambiguity:not(.stale) .badge:is(.good, .bad)").count(), 1);
      const clipped = await panel("figure .scroll, #sets .scroll, #ll1Table .scroll").evaluateAll(
        (boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).length,
      );
      assert.equal(clipped, 0, name);
      await code.gallery(
        name,
        () => panel("#ll1Table").evaluate((node) => node.parentElement?.scrollIntoView()),
        () => panel("main").evaluate(() => scrollTo(0, 0)),
      );
    }
  });

  test("follows to another file, whose text stays text", async () => {
    await code.open("markup.cfg");
    await shows("#sets th.rule", ["S", "T"]);
    await panel("#sentence").fill(MARKUP);
    for (const section of ["#ruleDiagram", "#ambiguity", "#parse", "#ll1Table"]) {
      await eventually(async () => assert.match((await panel(section).textContent()) ?? "", /<img/));
    }
    await shows("#ll1Table tr:last-child td:first-of-type", ['"</svg><b>&amp;"']);
    assert.equal(await panel("main img, main b").count(), 0);
  });

  test("its content security policy refuses inline script", async () => {
    const outcome = await panel("main").evaluate(
      (main) =>
        new Promise((resolve) => {
          document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
          main.addEventListener("ran", () => resolve("ran"));
          const script = document.createElement("script");
          script.text = "document.querySelector('main').dispatchEvent(new Event('ran'))";
          main.append(script);
        }),
    );
    assert.equal(outcome, "script-src-elem");
  });
});
