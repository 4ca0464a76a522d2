/** The panel's empty page. Nothing from a grammar is ever put into this markup. */

const LR_KINDS = `<option value="lr0">LR(0)</option><option value="slr1">SLR(1)</option>
  <option value="lalr1">LALR(1)</option><option value="lr1">LR(1)</option>`;

function section(name: string, title: string, body = `<div id="${name}"></div>`): string {
  return `<details data-fold="${name}"><summary>${title}</summary>${body}</details>`;
}

const TRACE = `<label class="controls">Parser
    <select id="traceKind"><option value="ll1">LL(1)</option>${LR_KINDS}</select>
  </label>
  <div id="trace"></div>`;

const TRYING = `<div class="controls">
    <textarea id="sentence" rows="1" aria-label="Sentence" placeholder="Type a sentence" spellcheck="false"></textarea>
    <select id="derivation" aria-label="Derivation">
      <option value="leftmost">Leftmost</option>
      <option value="rightmost">Rightmost</option>
    </select>
  </div>
  <div id="parse">
    <div id="acceptance"></div>
    ${section("trace", "Trace", TRACE)}
    <div id="trees"></div>
  </div>`;

const LR_TABLE = `<label class="controls">Kind <select id="lrKind">${LR_KINDS}</select></label>
  <div id="lrTable"></div>`;

export function page(source: string, script: string, styles: string[]): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; script-src ${source}; style-src ${source}; base-uri 'none'; form-action 'none'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  ${styles.map((style) => `<link rel="stylesheet" href="${style}">`).join("")}
  <title>Grammar</title>
</head>
<body>
  <p id="idle" class="note">Open a grammar to see its diagrams here.</p>
  <main hidden>
    ${section("ruleDiagram", "Rule at the cursor")}
    ${section("ambiguity", "Ambiguity")}
    ${section("sentences", "Example sentences")}
    ${section("parse", "Try a sentence", TRYING)}
    ${section("ll1Table", "LL(1)")}
    ${section("lrTable", "LR table", LR_TABLE)}
    ${section("sets", "Nullable, FIRST and FOLLOW")}
  </main>
  <script src="${script}"></script>
</body>
</html>`;
}
