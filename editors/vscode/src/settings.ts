/** The `cfgls` settings, as the server and its launcher need them. */

import * as vscode from "vscode";
import { LANGUAGE } from "./protocol.ts";

const FOR_SERVER = ["parser", "ignore", "select", "budget", "inlayHints", "maxFindings"];
const FOLDER = /\$\{workspaceFolder\}/g;

export interface LaunchSettings {
  command: string[];
  python: string;
}

/** What the user did not set is null, since our defaults must not override cfgls.toml. */
export function serverSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("cfgls");
  const own = Object.fromEntries(
    FOR_SERVER.map((key) => {
      const values = settings.inspect(key);
      const isSet = values?.globalValue !== undefined || values?.workspaceValue !== undefined;
      return [key, isSet ? settings.get(key) : null];
    }),
  );
  return { ...own, hintsOptIn: !hasChosenHints() };
}

/** VS Code asks for hints by default, which says nothing of whether the user wants ours. */
function hasChosenHints(): boolean {
  const editor = vscode.workspace.getConfiguration("editor", { languageId: LANGUAGE });
  const set = editor.inspect("inlayHints.enabled");
  return [set?.globalValue, set?.workspaceValue, set?.globalLanguageValue, set?.workspaceLanguageValue].some(
    (value) => value !== undefined,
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
