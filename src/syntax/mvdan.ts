import { createRequire } from "node:module";

interface MvdanSh {
  syntax: { NewParser(): { __internal_object__: { Parser: object } } };
}

/** Loading sets `Error.stackTraceLimit` to Infinity and adds globals; the program around us must not notice. */
function load(): MvdanSh {
  const { stackTraceLimit } = Error;
  const globals = ["require", "fs"].map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)] as const);
  try {
    return createRequire(import.meta.url)("mvdan-sh") as MvdanSh;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    for (const [name, descriptor] of globals) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}

/** A Go `syntax.Parser`, without the wrappers of the public API, which cost more than the parse. */
export const bareParser: object = load().syntax.NewParser().__internal_object__.Parser;
