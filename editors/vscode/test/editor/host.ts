/** code-server with the built .vsix, on a machine that has nothing on PATH but a bare Python. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { eventually } from "./eventually.ts";

const ENTRY = fileURLToPath(new URL("../host/node_modules/code-server/out/node/entry.js", import.meta.url));
const VSIX = fileURLToPath(new URL("../../cfgls.vsix", import.meta.url));
// Only what keeps the window's layout and the network out of the way. Editing is as a new user finds it.
export const SETTINGS = {
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.editor.useModal": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export interface Setup {
  files: Record<string, string>;
  /** Those of the server's launch. A remote window, as this is, takes none of them from the user's file. */
  machineSettings?: object;
  isTrusted?: boolean;
  hasPython?: boolean;
}

export type Host = Awaited<ReturnType<typeof startHost>>;

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

export async function startHost({ files, machineSettings = {}, isTrusted = true, hasPython = true }: Setup) {
  const home = mkdtempSync(join(tmpdir(), "cfgls-"));
  const workspace = join(home, "grammars");
  const bin = join(home, "bin");
  const installPython = () => {
    const probe = "import os, sys; print(os.path.realpath(sys.executable))";
    const python = execFileSync(process.env.PYTHON ?? "python3", ["-c", probe], { encoding: "utf8" });
    symlinkSync(python.trim(), join(bin, "python3"));
  };
  mkdirSync(bin);
  write(join(home, "data/User/settings.json"), JSON.stringify(SETTINGS));
  write(join(home, "data/Machine/settings.json"), JSON.stringify(machineSettings));
  if (hasPython) installPython();
  for (const [name, text] of Object.entries(files)) write(join(workspace, name), text);

  // VSCODE_CLI stops a login shell from refilling PATH. PYTHONPATH is there for the server to ignore.
  const env = { HOME: home, PATH: bin, PYTHONPATH: workspace, VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}" };
  const command = [ENTRY, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`];
  execFileSync(process.execPath, [...command, "--install-extension", VSIX], { env, stdio: "pipe" });
  command.push("--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check");
  if (isTrusted) command.push("--disable-workspace-trust");
  const server = spawn(process.execPath, command, { env, cwd: home, detached: true });
  const exited = once(server, "exit");
  let log = "";
  for (const stream of [server.stdout, server.stderr]) {
    stream.on("data", (data) => {
      log += data;
    });
  }

  async function stop(): Promise<void> {
    // The whole group: the extension host and the language server too.
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }

  try {
    const origin = await eventually(() => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
      if (!address) throw new Error(`code-server did not start:\n${log}`);
      return address;
    });
    return { origin, workspace, installPython, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
