/** The `cfgls` settings, as the server and its launcher need them. */

import * as vscode from "vscode";

const FOR_SERVER = ["parser", "ignore", "select", "budget", "inlayHints", "maxFindings"];
const FOLDER = /\$\{workspaceFolder\}/g;

export interface LaunchSettings {
  command: string[];
  python: string;
}

/** What the user did not set is null, since our defaults must not override cfgls.toml. */
export function serverSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("cfgls");
  return Object.fromEntries(
    FOR_SERVER.map((key) => {
      const values = settings.inspect(key);
      const isSet = values?.globalValue !== undefined || values?.workspaceValue !== undefined;
      return [key, isSet ? settings.get(key) : null];
    }),
  );
}

/** VS Code itself withholds an untrusted workspace's values: see `restrictedConfigurations`. */
export function launchSettings(): LaunchSettings {
  const settings = vscode.workspace.getConfiguration("cfgls");
  return {
    command: expanded(settings.get("server.command")),
    python: expanded(settings.get("python.path"))[0] ?? "",
  };
}

/** Even the user's own setting must not lead into an untrusted workspace. */
function expanded(setting: unknown): string[] {
  const words = [setting].flat().filter((word) => typeof word === "string");
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  if (folder) return words.map((word) => word.replace(FOLDER, () => folder));
  return words.some((word) => word.match(FOLDER)) ? [] : words;
}
