/** The panel's empty page. Nothing from a grammar is ever put into this markup. */

export function page(source: string, script: string, style: string): string {
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; script-src ${source}; style-src ${source}; base-uri 'none'; form-action 'none'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="${style}">
  <title>Grammar</title>
</head>
<body>
  <p id="idle" class="note">Open a grammar to see its diagrams here.</p>
  <main hidden>
    <details open><summary>Rule at the cursor</summary><div id="ruleDiagram"></div></details>
    <details open><summary>Ambiguity</summary><div id="ambiguity"></div></details>
    <details open>
      <summary>Try a sentence</summary>
      <div class="controls">
        <input id="sentence" aria-label="Sentence" placeholder="Type a sentence" spellcheck="false">
        <select id="derivation" aria-label="Derivation">
          <option value="leftmost">Leftmost</option>
          <option value="rightmost">Rightmost</option>
        </select>
      </div>
      <div id="parse"></div>
    </details>
    <details open><summary>LL(1)</summary><div id="ll1Table"></div></details>
    <details open><summary>Nullable, FIRST and FOLLOW</summary><div id="sets"></div></details>
  </main>
  <script src="${script}"></script>
</body>
</html>`;
}
