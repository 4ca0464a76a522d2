/** What the extension tells the panel's page. The page answers with the `Sentence` in its box. */

import type { Results } from "../protocol.ts";

export type Section = keyof Results;

export type Update =
  | { file: string | null }
  | { section: Section; result: Results[Section] | null }
  | { section: Section; failure: string };
