import assert from "node:assert/strict";
import { test } from "node:test";
import cases from "../../../detection-cases.json" with { type: "json" };
import { sniff } from "../../src/sniff.ts";

for (const { name, text, guess } of cases) {
  test(`sniff: ${name}`, () => assert.equal(sniff(text), guess));
}
