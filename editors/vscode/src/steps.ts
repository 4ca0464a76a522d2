/** Shows the steps of a fix beside the grammar. VS Code would let the server's file be edited. */

import { readFile } from "node:fs/promises";
import * as vscode from "vscode";

const SCHEME = "cfgls-steps";
const STEPS = /\/cfgls\/steps\/steps-\w+\.txt$/;
// By this name package.json gives the page a language of its own, in which long lines wrap.
const TITLE = "/Steps of the fix";
const GONE = "These steps are no longer kept. Ask for them again.\n";

export const isSteps = (file: vscode.Uri) => file.scheme === "file" && STEPS.test(file.path);

export async function showSteps(file: vscode.Uri): Promise<void> {
  const page = vscode.Uri.from({ scheme: SCHEME, path: TITLE, query: file.toString() });
  await vscode.window.showTextDocument(page, { viewColumn: vscode.ViewColumn.Beside });
}

export function provideSteps(): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent(page) {
      const file = vscode.Uri.parse(page.query);
      return isSteps(file) ? readFile(file.fsPath, "utf8").catch(() => GONE) : GONE;
    },
  });
}
