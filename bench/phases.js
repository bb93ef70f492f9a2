// Times one way of reading the listed files, in a process of its own so that each starts cold.
import { readFileSync } from "node:fs";
import { importSource } from "../scripts/project.js";

async function timeBareParse(files) {
  const { syntax } = (await import("mvdan-sh")).default;
  const texts = files.map((file) => readFileSync(file, "utf8"));
  const parser = syntax.NewParser(syntax.KeepComments(true));
  let refused = 0;
  const start = performance.now();
  for (const text of texts) {
    try {
      parser.Parse(text, "");
    } catch {
      refused++;
    }
  }
  return { total: performance.now() - start, refused };
}

const [way, list] = process.argv.slice(2);
const files = JSON.parse(readFileSync(list, "utf8"));
const times =
  way === "bare" ? timeBareParse(files) : (await importSource("bench/inside.ts")).timePhases(files, process.cwd());
console.log(JSON.stringify(await times));
