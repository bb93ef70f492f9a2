// The one file that a host reads itself is its own parser. The command line's build puts the bytes in place of this module.
// eslint-disable-next-line no-restricted-imports
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export function prismBinary(): BufferSource {
  return readFileSync(createRequire(import.meta.url).resolve("@ruby/prism/src/prism.wasm"));
}
