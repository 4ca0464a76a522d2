import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { becomes } from "./eventually.ts";
import { Workbench } from "./workbench.ts";

const MODULES = ["cfgls/__init__", "lark", "pygls", "json", "runpy", "pickle", "sitecustomize"];
const DECOY = "import os\nopen(os.environ['PYTHONPATH'] + '/imported', 'w').close()\n";
// It notes each start, then runs the bundled server.
const OWN_SERVER = `#!/bin/sh
echo started >> "$PYTHONPATH/starts"
exec python3 -I dist/server/launch.py serve
`;
// biome-ignore lint/suspicious/noTemplateCurlyInString: a VS Code variable
const OWN_PATH = "${workspaceFolder}/own-python";

const files = {
  "list.cfg": "S -> S a | b\n",
  "own-server": OWN_SERVER,
  "own-python": '#!/bin/sh\necho > "$PYTHONPATH/imported"\n',
  ...Object.fromEntries(MODULES.map((name) => [`${name}.py`, DECOY])),
};

describe("starting the server in an untrusted workspace", () => {
  const code = new Workbench();
  const inWorkspace = (name: string) => join(code.host.workspace, name);
  const starts = () => readFileSync(inWorkspace("starts"), "utf8");
  const settings = { "cfgls.server.command": ["/bin/sh", "-c", '"$PYTHONPATH/own-server"'] };
  before(() =>
    code.start({
      files: { ...files, ".vscode/settings.json": JSON.stringify(settings) },
      machineSettings: { "cfgls.python.path": OWN_PATH },
      isTrusted: false,
      hasPython: false,
    }),
  );
  after(() => code.stop());

  test("with no Python the message says what to install", async () => {
    await code.open("list.cfg");
    const message = /needs Python 3\.11 or later, but there is none on PATH\. Install it/;
    await code.page.locator(".notification-toast", { hasText: message }).waitFor();
  });

  test("the workspace neither names the server nor gets its modules imported", async () => {
    code.host.installPython();
    await code.page.getByRole("button", { name: "Try Again" }).click();
    await code.hasWarnings("list.cfg", 1);
    // The verdict comes from the server's worker process.
    await code.page.locator(".codelens-decoration", { hasText: /unambiguous/i }).waitFor();
    assert.equal(existsSync(inWorkspace("imported")), false);
    assert.equal(existsSync(inWorkspace("starts")), false);
  });

  test("once trusted it may name the server, and Restart Server starts that again", async () => {
    await code.command("Workspaces: Manage Workspace Trust");
    await code.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await becomes(starts, "started\n");
    await code.command("cfgls: Restart Server");
    await becomes(starts, "started\nstarted\n");
    await code.open("list.cfg");
    await code.hasWarnings("list.cfg", 1);
  });
});
