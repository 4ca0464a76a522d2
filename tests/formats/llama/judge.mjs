// Reads [[grammar, [sentence, ...]], ...]. Prints for each "refused", or a row of 1 (accepted) and 0.
import { json } from "node:stream/consumers";
import { getLlama } from "node-llama-cpp";

const llama = await getLlama({ gpu: false, build: "never", skipDownload: true, logLevel: "disabled" });
for (const [grammar, sentences] of await json(process.stdin)) {
  const loaded = await llama.createGrammar({ grammar }).catch(() => null);
  console.log(loaded ? sentences.map((text) => Number(loaded._testText(text))).join("") : "refused");
}
