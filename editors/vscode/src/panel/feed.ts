/** Asks the server for one section of the panel, one request at a time. */

import * as vscode from "vscode";
import { coalesced } from "../coalesced.ts";
import type { Results } from "../protocol.ts";
import type { Server } from "../server.ts";
import type { Answer, Section, Update } from "./messages.ts";

const DELAY = 120;

export interface Feed {
  /** Asks again, after any request that is under way. */
  recheck(): void;
  /** Cancels any request that is under way, and asks again if there is something to ask. */
  renew(): void;
}

/** `params` gives nothing while the section is not in view. */
export function feed(
  section: Section,
  server: Server,
  params: () => object | undefined,
  post: (update: Update) => void,
): Feed {
  let running: vscode.CancellationTokenSource | undefined;

  const recheck = coalesced(DELAY, async () => {
    const asked = params();
    if (!asked) return;
    running = new vscode.CancellationTokenSource();
    const { token } = running;
    const answer: Answer = await server.request<Results[Section] | null>(section, asked, token).then(
      (result) => ({ section, result }),
      (error) => ({ section, failure: error instanceof Error ? error.message : String(error) }),
    );
    running.dispose();
    running = undefined;
    if (!token.isCancellationRequested) post(answer);
  });

  function renew(): void {
    running?.cancel();
    if (!params()) return;
    post({ outdated: section });
    recheck();
  }

  return { recheck, renew };
}
