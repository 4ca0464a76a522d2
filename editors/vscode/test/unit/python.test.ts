import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { findPython } from "../../src/python.ts";

/** A PATH that holds only these commands, each of which prints its version. */
function machine(context: TestContext, versions: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "cfgls-"));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const [name, version] of Object.entries(versions)) {
    writeFileSync(join(folder, name), `#!/bin/sh\necho ${version}\n`, { mode: 0o755 });
  }
  return { cwd: folder, env: { PATH: folder } };
}

test("an old python3 is passed over for a newer one", async (context) => {
  const place = machine(context, { python3: "3.9", "python3.12": "3.12" });
  assert.equal(await findPython("", place), "python3.12");
});

test("with no Python the message says what to install", async (context) => {
  await assert.rejects(
    findPython("", machine(context, {})),
    /Python 3\.11 or later, but there is none.*Install/,
  );
});

test("a configured Python is never swapped for another", async (context) => {
  const place = machine(context, { python3: "3.12", mine: "3.10", other: "hello" });
  await assert.rejects(findPython("mine", place), /but mine is Python 3\.10/);
  await assert.rejects(findPython("other", place), /but other does not run as Python 3/);
});
