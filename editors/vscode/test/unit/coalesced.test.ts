import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { coalesced } from "../../src/coalesced.ts";

test("requests during a run cause one more run, after it", async (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const runs: (() => void)[] = [];
  const ask = coalesced(10, () => new Promise((finish) => runs.push(finish)));
  async function runsLater(): Promise<number> {
    await setImmediate();
    context.mock.timers.tick(100);
    return runs.length;
  }

  ask();
  ask();
  assert.equal(await runsLater(), 1);
  ask();
  ask();
  assert.equal(await runsLater(), 1);
  runs[0]?.();
  assert.equal(await runsLater(), 2);
  runs[1]?.();
  assert.equal(await runsLater(), 2);
});
