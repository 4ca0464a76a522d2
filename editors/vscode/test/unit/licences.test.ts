import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import lock from "../../package-lock.json" with { type: "json" };

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PYTHON = process.env.PYTHON ?? "python3";
const scratch = mkdtempSync(join(tmpdir(), "cfgls-"));
after(() => rmSync(scratch, { recursive: true }));

execFileSync(PYTHON, ["-m", "zipfile", "--extract", join(ROOT, "cfgls.vsix"), scratch]);
const dist = join(scratch, "extension/dist");
const words = (path: string) => readFileSync(path, "utf8").trim().replace(/\s+/g, " ");
const [, ...parts] = words(join(dist, "THIRD-PARTY-LICENCES.txt")).split(/ ={80} (\S+ \S+) \(\w+\) ={80} /);

function assertCarried(title: string, folder: string, recursive: boolean): void {
  const files = readdirSync(folder, { recursive, encoding: "utf8" });
  const licence = files.find((name) => /licen[cs]e(\.\w+)?$/i.test(name));
  const index = parts.findIndex((part) => part.replaceAll("_", "-") === title.replaceAll("_", "-"));
  assert.ok(licence && index >= 0, `${title} is not listed`);
  assert.ok(parts[index + 1]?.includes(words(join(folder, licence))), `${title} lacks its text`);
}

test("the .vsix has the licence of each npm package that it runs on", () => {
  const packages = Object.entries(lock.packages).filter(([path, about]) => path && !("dev" in about));
  assert.ok(packages.some(([path]) => path.endsWith("/vscode-jsonrpc")));
  for (const [path, { version }] of packages)
    assertCarried(`${path.split("node_modules/").at(-1)} ${version}`, join(ROOT, path), false);
});

test("the .vsix has the licence of each Python package in it", () => {
  const records = readdirSync(join(dist, "server")).filter((name) => name.endsWith(".dist-info"));
  for (const name of ["grandalf", "lark", "pygls", "attrs"])
    assert.ok(records.some((record) => record.startsWith(`${name}-`)));
  for (const record of records)
    assertCarried(record.replace(".dist-info", "").replace("-", " "), join(dist, "server", record), true);
});

for (const [title, licence] of [
  ["@scope/bare 1.0.0 (npm)", "node_modules/@scope/bare/LICENSE"],
  ["bare 2.0 (Python)", "dist/server/bare-2.0.dist-info/LICENSE"],
] as const) {
  test(`the build fails if ${title} has no licence text`, () => {
    const folder = mkdtempSync(join(scratch, "build-"));
    const gather = () => spawnSync(PYTHON, [join(ROOT, "bundle/licences.py"), "dist"], { cwd: folder });
    for (const [name, text] of Object.entries({
      "dist/extension.meta.json": '{"inputs": {"src/own.ts": {}}}',
      "dist/webview.meta.json": '{"inputs": {"node_modules/@scope/bare/lib/main.js": {}}}',
      "dist/server/bare-2.0.dist-info/METADATA": "Name: bare\nVersion: 2.0\nLicense: MIT\n",
      "dist/server/bare-2.0.dist-info/RECORD": "bare-2.0.dist-info/LICENSE,,\n",
      "dist/server/bare-2.0.dist-info/LICENSE": "Terms",
      "node_modules/@scope/bare/package.json": '{"name": "@scope/bare", "version": "1.0.0"}',
      "node_modules/@scope/bare/LICENSE": "Terms",
    })) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    assert.equal(gather().status, 0);
    rmSync(join(folder, licence));
    const { status, stderr } = gather();
    assert.deepEqual([status, `${stderr}`], [1, `${title} has no licence text, so it cannot be bundled\n`]);
  });
}
