/** What the extension and the panel's page tell each other. */

import type { Range, Results } from "../protocol.ts";

export type Section = keyof Results;

/** The requests that the open sections need, each with its own parameters. */
export type Wanted = { [Name in Section]?: object };

export type Answer =
  { section: Section; result: Results[Section] | null } | { section: Section; failure: string };

/** To the page. `file` is the URI of the grammar that it shows. An answer follows `outdated`. */
export type Update = { file: string | null } | { outdated: Section } | Answer;

/** From the page: it has loaded, what it needs for a file, or a click on a link to a rule. */
export type Notice = { loaded: true } | { file: string; wanted: Wanted } | { reveal: Range };
