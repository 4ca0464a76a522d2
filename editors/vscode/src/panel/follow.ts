/** Keeps the panel in step with the grammar that was last in focus. */

import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { isGrammar } from "../grammars.ts";
import type { Range } from "../protocol.ts";
import type { Server } from "../server.ts";
import { type Feed, feed } from "./feed.ts";
import type { Notice, Section, Update, Wanted } from "./messages.ts";

export function follow(panel: vscode.WebviewPanel, server: Server): vscode.Disposable {
  let editor: vscode.TextEditor | undefined;
  let wanted: Wanted = {};
  const feeds = new Map<Section, Feed>();
  const file = () => editor?.document.uri.toString() ?? null;
  const post = (update: Update) => void panel.webview.postMessage(update);

  function params(section: Section): object | undefined {
    if (!editor || !wanted[section]) return undefined;
    const { line, character } = editor.selection.active;
    const own = section === "ruleDiagram" ? { position: { line, character } } : wanted[section];
    return { textDocument: { uri: file() }, ...own };
  }

  function want(next: Wanted): void {
    const last = wanted;
    wanted = next;
    for (const section of Object.keys({ ...last, ...next }) as Section[]) {
      const own = feeds.get(section) ?? feed(section, server, () => params(section), post);
      feeds.set(section, own);
      if (!isDeepStrictEqual(last[section], next[section])) own.renew();
    }
  }

  function retarget(): void {
    const [lastEditor, lastFile] = [editor, file()];
    // With the focus in the panel or in another kind of file, the last grammar stays.
    editor = [vscode.window.activeTextEditor, editor, ...vscode.window.visibleTextEditors].find(
      (candidate) => candidate && !candidate.document.isClosed && isGrammar(candidate.document),
    );
    panel.title = editor ? `Grammar: ${posix.basename(editor.document.uri.path)}` : "Grammar";
    if (file() !== lastFile) want({});
    else if (editor !== lastEditor) feeds.get("ruleDiagram")?.renew();
    post({ file: file() });
  }

  function reveal({ start, end }: Range): void {
    if (!editor) return;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    void vscode.window.showTextDocument(editor.document, { viewColumn: editor.viewColumn, selection });
  }

  function receive(notice: Notice): void {
    if ("reveal" in notice) reveal(notice.reveal);
    else if ("wanted" in notice) {
      if (notice.file === file() && panel.visible) want(notice.wanted);
    } else {
      // The page loads whenever it comes into view, and is empty then.
      want({});
      retarget();
    }
  }

  return vscode.Disposable.from(
    new vscode.Disposable(() => want({})),
    panel.webview.onDidReceiveMessage(receive),
    panel.onDidChangeViewState(() => (panel.visible ? retarget() : want({}))),
    server.onNews((uri) => {
      if (!uri || uri === file()) for (const own of feeds.values()) own.recheck();
    }),
    vscode.window.onDidChangeActiveTextEditor(retarget),
    vscode.workspace.onDidOpenTextDocument((document) => isGrammar(document) && retarget()),
    vscode.workspace.onDidCloseTextDocument((document) => document === editor?.document && retarget()),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === editor?.document && contentChanges.length)
        for (const own of feeds.values()) own.renew();
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (textEditor === editor) feeds.get("ruleDiagram")?.renew();
    }),
  );
}
