import * as vscode from "vscode";
import { detectGrammars } from "./detection.ts";
import { isGrammar } from "./grammars.ts";
import { registerPanel } from "./panel/window.ts";
import { Server } from "./server.ts";
import { provideSteps } from "./steps.ts";

const FIX_ALL = "source.fixAll.cfgls";

let running: Server | undefined;

/** Any language activates this, since another extension may give a grammar file any. */
export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const serve = (document: vscode.TextDocument) => {
    if (isGrammar(document)) void server.start();
  };
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(serve),
    detectGrammars(server, context.workspaceState),
    provideSteps(),
    registerPanel(server, context.extensionUri),
    vscode.commands.registerCommand("cfgls.restart", () => server.restart()),
    vscode.commands.registerCommand("cfgls.fixAll", fixAll),
  );
  vscode.workspace.textDocuments.forEach(serve);
}

async function fixAll(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const { executeCommand } = vscode.commands;
  const where = [editor.document.uri, editor.selection];
  const offered = await executeCommand<unknown[]>("vscode.executeCodeActionProvider", ...where, FIX_ALL);
  if (offered.length) await executeCommand("editor.action.sourceAction", { kind: FIX_ALL, apply: "first" });
  else
    void vscode.window.showInformationMessage("cfgls: Fix All changed nothing: no finding has a safe fix.");
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
