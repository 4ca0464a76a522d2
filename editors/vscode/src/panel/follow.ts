/** Keeps the panel in step with the grammar that was last in focus. */

import { posix } from "node:path";
import * as vscode from "vscode";
import { coalesced } from "../coalesced.ts";
import { LANGUAGE, type Results, type Sentence } from "../protocol.ts";
import type { Server } from "../server.ts";
import type { Section, Update } from "./messages.ts";

const DELAY = 120;

export function follow(panel: vscode.WebviewPanel, server: Server): vscode.Disposable {
  let editor: vscode.TextEditor | undefined;
  let typed: Sentence | undefined;
  let isDisposed = false;
  const isShown = () => !isDisposed && panel.visible;
  const post = (update: Update) => void panel.webview.postMessage(update);

  /** `params` gives the request's own parameters, or nothing when there is nothing to ask. */
  function refresher(section: Section, params: (editor: vscode.TextEditor) => object | undefined) {
    return coalesced(DELAY, async () => {
      const asked = editor;
      if (!asked || !isShown()) return;
      const own = params(asked);
      const textDocument = { uri: asked.document.uri.toString() };
      let update: Update;
      try {
        const result = own ? await server.request<Results[Section]>(section, { textDocument, ...own }) : null;
        update = { section, result };
      } catch (error) {
        update = { section, failure: error instanceof Error ? error.message : String(error) };
      }
      if (asked === editor && isShown()) post(update);
    });
  }

  const diagram = refresher("ruleDiagram", ({ selection: { active } }) => ({
    position: { line: active.line, character: active.character },
  }));
  const parse = refresher("parse", () => typed);
  const sections = [diagram, refresher("ambiguity", () => ({})), parse, refresher("ll1Table", () => ({}))];

  function refresh(): void {
    for (const section of sections) section();
  }

  function retarget(): void {
    // With the focus in the panel or in another kind of file, the last grammar stays.
    editor = [vscode.window.activeTextEditor, editor, ...vscode.window.visibleTextEditors].find(
      (candidate) => candidate?.document.languageId === LANGUAGE && !candidate.document.isClosed,
    );
    const file = editor ? posix.basename(editor.document.uri.path) : null;
    panel.title = file ? `Grammar: ${file}` : "Grammar";
    post({ file });
    refresh();
  }

  return vscode.Disposable.from(
    new vscode.Disposable(() => {
      isDisposed = true;
    }),
    // The page also sends this each time it loads, which is whenever it comes into view.
    panel.webview.onDidReceiveMessage((message: Sentence & { isFirst: boolean }) => {
      typed = message.sentence ? { sentence: message.sentence, derivation: message.derivation } : undefined;
      if (message.isFirst) retarget();
      else parse();
    }),
    server.onNews(refresh),
    vscode.window.onDidChangeActiveTextEditor(retarget),
    vscode.workspace.onDidOpenTextDocument((document) => document.languageId === LANGUAGE && retarget()),
    vscode.workspace.onDidCloseTextDocument((document) => document === editor?.document && retarget()),
    vscode.workspace.onDidChangeTextDocument((event) => event.document === editor?.document && refresh()),
    vscode.window.onDidChangeTextEditorSelection((event) => event.textEditor === editor && diagram()),
  );
}
