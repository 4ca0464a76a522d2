/** Keeps the panel in step with the grammar that was last in focus. */

import { posix } from "node:path";
import * as vscode from "vscode";
import { coalesced } from "../coalesced.ts";
import { LANGUAGE, type Range, type Results, type Sentence } from "../protocol.ts";
import type { Server } from "../server.ts";
import type { Notice, Section, Update } from "./messages.ts";

const DELAY = 120;

export function follow(panel: vscode.WebviewPanel, server: Server): vscode.Disposable {
  let editor: vscode.TextEditor | undefined;
  const sentences = new Map<string, Sentence>();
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
  const parse = refresher("parse", ({ document }) => sentences.get(document.uri.toString()));
  const sections = [diagram, refresher("ambiguity", () => ({})), parse, refresher("ll1Table", () => ({}))];

  function refresh(): void {
    for (const section of sections) section();
  }

  function retarget(): void {
    // With the focus in the panel or in another kind of file, the last grammar stays.
    editor = [vscode.window.activeTextEditor, editor, ...vscode.window.visibleTextEditors].find(
      (candidate) => candidate?.document.languageId === LANGUAGE && !candidate.document.isClosed,
    );
    const uri = editor?.document.uri;
    panel.title = uri ? `Grammar: ${posix.basename(uri.path)}` : "Grammar";
    post({ file: uri?.toString() ?? null });
    refresh();
  }

  function reveal({ start, end }: Range): void {
    if (!editor) return;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    void vscode.window.showTextDocument(editor.document, { viewColumn: editor.viewColumn, selection });
  }

  function receive(notice: Notice): void {
    // The page loads whenever it comes into view.
    if ("loaded" in notice) retarget();
    else if ("reveal" in notice) reveal(notice.reveal);
    else {
      if (notice.typed.sentence) sentences.set(notice.file, notice.typed);
      else sentences.delete(notice.file);
      parse();
    }
  }

  return vscode.Disposable.from(
    new vscode.Disposable(() => {
      isDisposed = true;
    }),
    panel.webview.onDidReceiveMessage(receive),
    server.onNews(refresh),
    vscode.window.onDidChangeActiveTextEditor(retarget),
    vscode.workspace.onDidOpenTextDocument((document) => document.languageId === LANGUAGE && retarget()),
    vscode.workspace.onDidCloseTextDocument((document) => document === editor?.document && retarget()),
    vscode.workspace.onDidChangeTextDocument((event) => event.document === editor?.document && refresh()),
    vscode.window.onDidChangeTextEditorSelection((event) => event.textEditor === editor && diagram()),
  );
}
