import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

export const TIMEOUT = Number(process.env.EDITOR_TEST_SECONDS ?? 120) * 1000;

/** Tries `attempt` until it stops throwing. */
export async function eventually<Result>(attempt: () => Result | Promise<Result>): Promise<Result> {
  const deadline = Date.now() + TIMEOUT;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(100);
  }
}

export function becomes<Value>(read: () => Value | Promise<Value>, expected: Value): Promise<void> {
  return eventually(async () => assert.deepEqual(await read(), expected));
}
