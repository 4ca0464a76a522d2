/** A cheap look at a `.cfg` file, so that configuration never costs the start of a server. */

export type Guess = "grammar" | "perhaps" | "other";

const MAX_COLUMNS = 500;

const NAME = String.raw`<[^<>]+>|[\p{L}\p{N}_](?:[\p{L}\p{N}_'′/]|-(?![->]))*`;
const CLEAR_RULE = new RegExp(
  String.raw`^\s*(?:(?:${NAME})\s*(?:--?>|–>|→|⟶|⩴)|(?:${NAME})?\s*(?:::=|:==))`,
  "u",
);
// Settings have these arrows too.
const WEAK_RULE = new RegExp(String.raw`^\s*(${NAME})?\s*(?:==?>|⇒|⟹|:=|:|=)(.*)`, "u");
const NAMES = new RegExp(NAME, "gu");
const LONE_NAME = new RegExp(String.raw`^(?:${NAME})\s*$`, "u");
const COMMENT = /^\s*(?:#|\/\/|--(?!>)|;|%)/;
const BLOCK_COMMENT = /^[ \t]*(?:\/\*.*?(?:\*\/|(?!.))|\(\*.*?(?:\*\)|(?!.)))/gms;
const DIRECTIVE = /^[ \t]*[-#/;%(*]+[ \t]*cfgls:/m;
const SECTION = /^\[[^\]|]+\]\s*(?:[#;].*)?$/;

export function sniff(text: string): Guess {
  if (DIRECTIVE.test(text)) return "grammar";
  const lines = text
    .replace(BLOCK_COMMENT, "")
    .split(/\r\n?|\n/)
    .map((line) => line.slice(0, MAX_COLUMNS))
    .filter((line) => line.trim() && !COMMENT.test(line));
  const rules = lines.filter((line) => CLEAR_RULE.test(line)).length;
  const hasSections = lines.some((line) => SECTION.test(line));
  const unindented = lines.filter((line) => /^[^\s|]/.test(line) && !LONE_NAME.test(line)).length;
  if (rules > 0) return !hasSections && rules * 2 >= unindented ? "grammar" : "perhaps";
  return !hasSections && usesOwnNames(lines) ? "perhaps" : "other";
}

function usesOwnNames(lines: string[]): boolean {
  const defined = new Set<string>();
  const used: string[] = [];
  for (const line of lines) {
    if (LONE_NAME.test(line)) {
      defined.add(line.trim());
      continue;
    }
    const [, name, body = line] = WEAK_RULE.exec(line) ?? [];
    if (name) defined.add(name);
    if (body.trim() !== name) used.push(...(body.match(NAMES) ?? []));
  }
  return used.some((name) => defined.has(name));
}
