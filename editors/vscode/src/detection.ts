/** Gives `.cfg` files that hold a grammar our language. Claiming the extension would capture setup.cfg. */

import * as vscode from "vscode";
import { coalesced } from "./coalesced.ts";
import { LANGUAGE } from "./protocol.ts";
import type { Server } from "./server.ts";
import { sniff } from "./sniff.ts";

const DEFAULT_LANGUAGE = "properties";
const SAMPLE_LINES = 500;
const TYPING_PAUSE = 200;

export function detectGrammars(server: Server, memory: vscode.Memento): vscode.Disposable {
  const switched = new WeakSet<vscode.TextDocument>();
  const waiting = new Set<vscode.TextDocument>();
  const declined = (document: vscode.TextDocument) => `declined:${document.uri}`;

  const isUndecided = (document: vscode.TextDocument) =>
    document.languageId === DEFAULT_LANGUAGE &&
    /\.cfg$/i.test(document.uri.path) &&
    !document.isClosed &&
    !switched.has(document) &&
    !memory.get(declined(document)) &&
    !isAssociated(document);

  async function examine(document: vscode.TextDocument): Promise<void> {
    if (!isUndecided(document)) return;
    const text = document.getText(new vscode.Range(0, 0, SAMPLE_LINES, 0));
    const guess = sniff(text);
    if (guess === "plain") return;
    // With no server, a likely grammar still gets its colours, and the message that says what to install.
    const isGrammar = (await server.classify(text)) ?? guess === "likely";
    if (isGrammar && isUndecided(document))
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
  }

  const examineWaiting = coalesced(TYPING_PAUSE, async () => {
    const documents = [...waiting];
    waiting.clear();
    await Promise.all(documents.map(examine));
  });

  for (const document of vscode.workspace.textDocuments) void examine(document);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (document.languageId === LANGUAGE) void memory.update(declined(document), undefined);
      void examine(document);
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (!isUndecided(document)) return;
      waiting.add(document);
      examineWaiting();
    }),
    // A change of language is announced as the closing of a document that is still open.
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document.isClosed) return;
      switched.add(document);
      if (document.languageId === LANGUAGE) void memory.update(declined(document), true);
    }),
  );
}

function isAssociated(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files", document).get("associations", {});
  return Object.keys(associations).some((glob) => {
    const pattern = glob.includes("/") ? glob : `**/${glob}`;
    return vscode.languages.match({ pattern }, document) > 0;
  });
}
