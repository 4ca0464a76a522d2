import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, describe, test } from "node:test";
import { becomes, eventually } from "./eventually.ts";
import { RECORDED, sent, whilePaused } from "./wire.ts";
import { Workbench } from "./workbench.ts";

const BOTTOM_UP = "# cfgls: parser=bottom-up\n";
const MARKUP = "<img src=x onerror=alert(1)>";
const example = (name: string) =>
  readFileSync(new URL(`../../../../grammars/${name}`, import.meta.url), "utf8");
const keywords = Array.from({ length: 40 }, (_, n) => `word${n} S S S`);
const files = {
  "expressions.cfg": example("expressions.cfg"),
  "else.cfg": `${BOTTOM_UP}S -> if c S | if c S else S | x\n`,
  "general.cfg": "# cfgls: parser=general\nS -> a S | b\n",
  "broken.cfg": `${BOTTOM_UP}S -> a T\nT -> b\nU V W\n`,
  "empty.cfg": `${BOTTOM_UP}S -> a S\n`,
  "large.cfg": `${BOTTOM_UP}S -> ${keywords.join(" | ")} | x\n`,
  "markup.cfg": `${BOTTOM_UP}S -> "${MARKUP}" | constructor __proto__ S\n`,
};

describe("the working in the panel", () => {
  const code = new Workbench();
  const panel = (selector: string) => code.panel(selector);
  const shows = (selector: string, texts: string[]) =>
    becomes(() => panel(selector).allTextContents(), texts);
  const toggle = (name: string) => panel(`[data-fold=${name}] > summary`).click();
  const openTables = (...titles: string[]) => shows("[data-fold$=Table][open] > summary", titles);
  const requests = (name: string) => sent(code.host).filter(({ method }) => method === `cfgls/${name}`);
  before(() => code.start({ files, machineSettings: RECORDED }));
  after(() => code.stop());

  test("a top-down grammar opens LL(1), and no LR table is asked for", async () => {
    await code.open("expressions.cfg");
    await code.hasWarnings("expressions.cfg", 2);
    await code.command("cfgls: Show Grammar Panel");
    await openTables("LL(1)");
    await shows("#ll1Table .badge", ["Not LL(1)"]);
    assert.deepEqual(requests("lrTable"), []);
  });

  test("an example goes into the box, and the trace marks the LL(1) conflict", async () => {
    await panel("#sentences").getByText("id * id", { exact: true }).click();
    assert.equal(await panel("#sentence").inputValue(), "id * id");
    await shows("#parse .badge", ["Accepted"]);
    await shows("#trace .stopped td", ["$ E", "id * id $", "✗ conflict between E -> E + T and E -> T"]);
  });

  test("another parser accepts, or marks its error", async () => {
    await panel("#traceKind").selectOption("slr1");
    await shows("#trace tbody tr:nth-child(7) td", ["0 2 7 10", "T * F", "$", "reduce T -> T * F"]);
    assert.equal(await panel("#trace .stopped").count(), 0);
    await panel("#sentence").fill("id *");
    await shows("#trace .stopped td:last-child", ["✗ error: no action on $, only on ( id"]);
  });

  test("the LR table is the textbook's, and its kind can be chosen", async () => {
    await toggle("lrTable");
    await shows("#lrTable .badge.good", ["No conflicts"]);
    await shows("#lrTable thead tr:last-child th", ["State", ..."+*()", "id", ..."$ETF"]);
    await shows("#lrTable tbody tr:nth-child(3) > *", ["2", "r2", "s7", "", "r2", "", "r2", "", "", ""]);
    await shows("#lrTable .numbered li:nth-child(2)", ["E -> T"]);
    await panel("#lrKind").selectOption("lr0");
    await shows("#lrTable td.conflict", ["s7/r2", "s7/r1"]);
    await shows("#state-4 .kernel", ["F -> ( • E )"]);
    assert.equal(await panel("#state-4 .item").count(), 7);
    await panel("#lrKind").selectOption("lalr1");
  });

  test("each file's parser decides, until the user folds", async () => {
    await code.open("general.cfg");
    await openTables();
    await code.open("else.cfg");
    await openTables("LR table");
    assert.equal(await panel("#traceKind").inputValue(), "lalr1");
    await code.open("expressions.cfg");
    await openTables("LL(1)", "LR table");
    await toggle("ll1Table");
    await code.open("general.cfg");
    await openTables();
    await code.editor("general.cfg").click();
    await code.press("Control+a");
    await code.page.keyboard.insertText(`${BOTTOM_UP}S -> a S | b`);
    await openTables("LR table");
    await code.open("expressions.cfg");
    await becomes(() => panel("#traceKind").inputValue(), "slr1");
    await openTables("LR table");
  });

  test("a conflict leads to its cell and its state, and the drawing fits until enlarged", async () => {
    const overflows = () =>
      panel("#lrTable figure .scroll").evaluate((box) => box.scrollWidth > box.clientWidth);
    await code.open("else.cfg");
    await shows("#lrTable .badge.bad", ["1 conflict"]);
    await code.editor("else.cfg").getByText("1 shift/reduce conflict").waitFor();
    await panel("#lrTable .conflicts .link").last().click();
    await shows("#lrTable td:focus", ["s6/r1"]);
    await panel("#lrTable .conflicts .link").first().click();
    await shows("#lrTable .states :focus .rule", ["I5 (conflict)"]);
    assert.equal(await overflows(), false);
    const width = async () => (await panel("#lrTable svg").boundingBox())?.width ?? 0;
    const fitted = await width();
    await panel("#lrTable .enlarge").click();
    await becomes(async () => (await width()) > fitted, true);
    await panel("#lrTable .enlarge").click();
    await panel("[data-fold=lrTable]").evaluate((node) => node.scrollIntoView());
    await code.screenshot("lr-table", 830);
  });

  test("a large table scrolls under its headings, and says what it leaves out", async () => {
    await code.open("large.cfg");
    await becomes(() => panel("#lrTable tbody tr").count(), 150);
    assert.match(await panel("#lrTable").innerText(), /163 states.*first 150 states.*too large to draw/s);
    const offsets = await panel("[data-part=grid]").evaluate((box) => {
      box.scrollTo(900, 900);
      const corner = box.getBoundingClientRect();
      const at = (selector: string) => box.querySelector(selector)?.getBoundingClientRect() ?? new DOMRect();
      return [box.scrollLeft, box.scrollTop, at("thead").top - corner.top, at("tbody th").left - corner.left];
    });
    assert.deepEqual(offsets.map(Math.round), [900, 900, 0, 0]);
    assert.ok(await panel("html").evaluate((page) => page.scrollWidth <= page.clientWidth));
  });

  test("nothing is green that has a caveat, and a missing table says why", async () => {
    await code.open("broken.cfg");
    await eventually(async () =>
      assert.match(await panel("#lrTable p").first().innerText(), /^No conflicts.*, but /),
    );
    assert.equal(await panel("#lrTable .good").count(), 0);
    await code.open("empty.cfg");
    await shows("#lrTable p", ["Not available: the grammar derives no sentence, so it has no LR table."]);
  });

  test("a grammar's text stays text", async () => {
    await code.open("markup.cfg");
    await panel("#sentences").getByText(MARKUP, { exact: true }).click();
    await shows("#trace tbody tr:last-child td:last-child", ["accept"]);
    await shows("#lrTable thead tr:last-child th", [
      "State",
      `"${MARKUP}"`,
      "constructor",
      "__proto__",
      "$",
      "S",
    ]);
    assert.equal(await panel("main img").count(), 0);
  });

  test("a request is cancelled by another choice, by an edit and by folding", async () => {
    await code.open("else.cfg");
    await shows("#lrTable:not(.stale) .badge", ["1 conflict"]);
    const cancels = (kind: string, outdate: () => Promise<unknown>) =>
      whilePaused(code.host, async () => {
        const earlier = requests("lrTable").length;
        await panel("#lrKind").selectOption(kind);
        await becomes(() => requests("lrTable")[earlier]?.params?.kind, kind);
        const id = requests("lrTable")[earlier]?.id;
        const isCancelled = () =>
          sent(code.host).some(({ method, params }) => method === "$/cancelRequest" && params?.id === id);
        assert.equal(isCancelled(), false);
        await outdate();
        await becomes(isCancelled, true);
      });
    const settles = async (name: string) => {
      await panel("#lrTable:not(.stale) p").getByText(`The ${name} automaton`).waitFor();
      await quiet();
    };
    await quiet();
    await cancels("lr1", () => panel("#lrKind").selectOption("slr1"));
    await settles("SLR(1)");
    await cancels("lr1", async () => {
      await code.editor("else.cfg").click();
      await code.press("Control+End", "Enter");
    });
    await settles("LR(1)");
    await cancels("lr0", () => toggle("lrTable"));
  });

  test("no request is sent for a folded section", async () => {
    await panel("#sentence").fill("x");
    await panel("#trace table").waitFor();
    const askedAfterEdit = async () => {
      await quiet();
      const earlier = sent(code.host).length;
      await code.editor("else.cfg").click();
      await code.press("Control+End", "Enter");
      const since = () =>
        sent(code.host)
          .slice(earlier)
          .map(({ method }) => method ?? "");
      await becomes(() => since().includes("cfgls/parser"), true);
      await quiet();
      return [...new Set(since().flatMap((method) => /^cfgls\/(.*)/.exec(method)?.[1] ?? []))].sort();
    };
    const open = ["ambiguity", "ll1Table", "parse", "parser", "ruleDiagram", "sentences", "trace"];
    assert.deepEqual(await askedAfterEdit(), open);
    for (const name of ["trace", "ruleDiagram", "ambiguity", "sentences", "sets"]) await toggle(name);
    assert.deepEqual(await askedAfterEdit(), ["parse", "parser"]);
    await toggle("trace");
    await toggle("parse");
    assert.deepEqual(await askedAfterEdit(), ["parser"]);
    await toggle("lrTable");
    await panel("#lrTable:not(.stale) p").getByText("The LR(0) automaton").waitFor();
  });

  /** The end of the search makes the panel ask once more. */
  function quiet(): Promise<void> {
    return eventually(async () => {
      const earlier = sent(code.host).length;
      await code.page.waitForTimeout(1500);
      assert.equal(sent(code.host).length, earlier);
    });
  }
});
