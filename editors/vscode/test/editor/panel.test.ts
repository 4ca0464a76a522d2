import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { becomes, eventually } from "./eventually.ts";
import { Workbench } from "./workbench.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const EDITED = "E -> id R\nR -> + id R | ε";
const files = {
  "sums.cfg": "# Which + comes first?\nE -> E + E | T\nT -> ( E ) | id\n",
  "markup.cfg": `S -> "${MARKUP}" | "${MARKUP}" | constructor T\nT -> "</svg><b>&amp;"\n`,
};

describe("the panel", () => {
  const code = new Workbench();
  const panel = (selector: string) =>
    code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(selector);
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

  test("shows an ambiguity's two trees side by side, and the conflicts in the table", async () => {
    await shows("#ambiguity .badge", ["Ambiguous"]);
    const [left, right] = await Promise.all([0, 1].map((n) => panel("#ambiguity svg").nth(n).boundingBox()));
    assert.ok(left && right && left.x + left.width <= right.x && Math.abs(left.y - right.y) < 1);
    await shows("#ll1Table .badge", ["Not LL(1)"]);
    assert.equal(await panel("#ll1Table .conflict").count(), 2);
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
  });

  test("takes its colours from the theme", async () => {
    const brightness = (selector: string) =>
      panel(selector)
        .first()
        .evaluate((node) => Number(getComputedStyle(node).stroke.match(/\d+/)?.[0]));
    await panel("#sentence").fill("( id +");
    await shows("#parse .badge", ["Rejected"]);
    await becomes(async () => (await brightness("#ambiguity .edge")) < 128, true);
    await code.screenshot("panel", 795);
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
    await code.editor("sums.cfg").click();
  });

  test("follows to another file, whose text stays text", async () => {
    await code.open("markup.cfg");
    await panel("#sentence").fill(MARKUP);
    for (const section of ["#ruleDiagram", "#ambiguity", "#parse", "#ll1Table"]) {
      await eventually(async () => assert.match((await panel(section).textContent()) ?? "", /<img/));
    }
    await shows("#ll1Table tr:last-child td div", ['"</svg><b>&amp;"']);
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
