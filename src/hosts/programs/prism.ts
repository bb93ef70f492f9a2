import type { ParseResult } from "@ruby/prism/src/deserialize.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";
import { prismBinary } from "./prism-binary.js";

let compiled: WebAssembly.Module | undefined;

/**
 * Undefined when Prism gives up, or is not there, as in a browser. Its own loader needs `node:wasi`, which prints a
 * warning, though parsing makes no system call.
 */
export function parseWithPrism(text: string): ParseResult | undefined {
  try {
    compiled ??= new WebAssembly.Module(prismBinary());
    const unused = WebAssembly.Module.imports(compiled).map(({ name }) => [name, () => 0] as const);
    // A fresh instance cannot have been harmed by an earlier file.
    const { exports } = new WebAssembly.Instance(compiled, { wasi_snapshot_preview1: Object.fromEntries(unused) });
    // Prism counts bytes. With one letter for each other character, its offsets are those of the text.
    return parsePrism(exports, new TextEncoder().encode(text.replace(/[\x80-\uffff]/g, "x")));
  } catch {
    return undefined;
  }
}
