/** Opens the one panel beside the editor, and brings it back after a reload. */

import * as vscode from "vscode";
import type { Server } from "../server.ts";
import { follow } from "./follow.ts";
import { page } from "./page.ts";

const VIEW_TYPE = "cfgls.panel";

export function registerPanel(server: Server, extension: vscode.Uri): vscode.Disposable {
  const assets = vscode.Uri.joinPath(extension, "dist", "webview");
  let current: vscode.WebviewPanel | undefined;

  function adopt(panel: vscode.WebviewPanel): void {
    current?.dispose();
    current = panel;
    const following = follow(panel, server);
    panel.onDidDispose(() => {
      following.dispose();
      current = undefined;
    });
    const { webview } = panel;
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    webview.html = page(webview.cspSource, asset("panel.js"), ["panel.css", "working.css"].map(asset));
  }

  function show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (current) current.reveal(undefined, true);
    else adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Grammar", place));
  }

  return vscode.Disposable.from(
    vscode.commands.registerCommand("cfgls.showPanel", show),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: async (panel) => adopt(panel),
    }),
  );
}
