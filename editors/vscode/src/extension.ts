import * as vscode from "vscode";
import { detectGrammars } from "./detection.ts";
import { registerPanel } from "./panel/window.ts";
import { LANGUAGE } from "./protocol.ts";
import { Server } from "./server.ts";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const serve = (document: vscode.TextDocument) => {
    if (document.languageId === LANGUAGE) void server.start();
  };
  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(serve),
    detectGrammars(server, context.workspaceState),
    registerPanel(server, context.extensionUri),
    vscode.commands.registerCommand("cfgls.restart", () => server.restart()),
    vscode.commands.registerCommand("cfgls.fixAll", () =>
      vscode.commands.executeCommand("editor.action.sourceAction", {
        kind: "source.fixAll.cfgls",
        apply: "first",
      }),
    ),
  );
  vscode.workspace.textDocuments.forEach(serve);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
