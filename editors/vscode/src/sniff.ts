/** Spares plain configuration the start of a server, which judges all else. sniff.lua does the same. */

/** `likely` differs from `perhaps` only where there is no server to ask. */
export type Guess = "plain" | "perhaps" | "likely";

const COMMENT = /^(?:[#;%]|\/\/|--(?!>))/;
const BLOCK_COMMENT = /(?<!\S)\/\*.*?(?:\*\/|$)/gs;
const ARROW = /->|–>|→|⟶|⩴|::=|:==/;
const SECTION = /^\[[^\]|]+\]\s*(?:[#;].*)?$/;
const SETTING = /^([\w.-]+)\s*[:=](?![:=>])/;
// The server takes an empty or just-begun text for a grammar, but it may yet be anything.
const BEGUN = /^[\w.<>'-]+\s*[-:=]*$/;

export function sniff(text: string): Guess {
  if (/[-#/;%*]\s*cfgls:/.test(text)) return "likely";
  const lines = text
    .replace(BLOCK_COMMENT, "")
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter((line) => line && !COMMENT.test(line));
  const hasSections = SECTION.test(lines[0] ?? "");
  const hasArrows = lines.some((line) => ARROW.test(line) && !SETTING.test(line));
  if (hasArrows) return hasSections ? "perhaps" : "likely";
  if (hasSections && lines.some((line) => SETTING.test(line))) return "plain";
  const words = lines.join(" ").split(/[^\w-]+/);
  const isPlain = (line: string) => {
    const key = SETTING.exec(line)?.[1];
    if (!key) return SECTION.test(line) || BEGUN.test(line);
    // A rule has a choice, or a name that comes again. A capital may do so inside a word: `S = aSb`.
    return !line.includes("|") && !/^[A-Z]$/.test(key) && words.indexOf(key) === words.lastIndexOf(key);
  };
  return lines.every(isPlain) ? "plain" : "perhaps";
}
