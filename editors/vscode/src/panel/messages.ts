/** What the extension and the panel's page tell each other. */

import type { Range, Results, Sentence } from "../protocol.ts";

export type Section = keyof Results;

/** To the page. `file` is the URI of the grammar that it shows. */
export type Update =
  | { file: string | null }
  | { section: Section; result: Results[Section] | null }
  | { section: Section; failure: string };

/** From the page: it has loaded, what its box holds for a file, or a click on a link to a rule. */
export type Notice = { loaded: true } | { file: string; typed: Sentence } | { reveal: Range };
