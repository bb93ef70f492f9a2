import { defineHost } from "../collector.js";
import { type Call, foundShell, type Launch, readCalls } from "./calls.js";
import { type Code, scopeOf } from "./code.js";
import { parseRuby } from "./ruby-code.js";
import type { Delivery } from "./status.js";

const SETS_LAST_STATUS = ["`", "system", "popen", "spawn"];

/** Whether `$?` is read after a call, before the next one that sets it. */
function readsLastStatus({ code, names }: Call): boolean {
  const next = (name: string): number => names.usesFrom(name, code.end)[0]?.start ?? Infinity;
  const scope = scopeOf(code);
  const limit = Math.min(scope.end, ...SETS_LAST_STATUS.map(next));
  return ["$?", "$CHILD_STATUS", "last_status", "wait2"].some((name) => next(name) < limit);
}

function deliveryOf(call: Call, block: Code | undefined): Delivery | undefined {
  const name = call.name.replace(/^(Kernel|FileUtils|Rake|self)\./, "");
  switch (name) {
    case "system":
      return call.mayHave("exception") ? "raised" : readsLastStatus(call) ? "checked" : "value";
    case "`":
    case "IO.popen":
    case "spawn":
    case "Process.spawn":
      return readsLastStatus(call) ? "checked" : "ignored";
    case "exec":
      return "checked";
    case "sh":
      return !block
        ? "raised"
        : call.names.readsParameter(block, 0) || call.names.readsParameter(block, 1)
          ? "checked"
          : "ignored";
    default:
      if (/^Open3\.capture(2e?|3)$/.test(name)) return { index: -1 };
      if (!/^Open3\.popen(2e?|3)$/.test(name)) return undefined;
      return !block ? { index: -1 } : call.names.readsParameter(block, -1) ? "checked" : "ignored";
  }
}

function launchOf(call: Call): Launch | undefined {
  const block = call.args.find(({ kind }) => kind === "function");
  const status = deliveryOf(call, block);
  const words = call.args.filter((each) => each !== block);
  const first = words[0] && call.names.resolve(words[0]);
  if (!status || !first) return undefined;
  if (first.kind === "list" && call.name === "IO.popen") return { argv: first.children, status };
  // The second argument of `popen` is its mode.
  return words.length > 1 && call.name !== "IO.popen"
    ? { argv: words, status }
    : { command: words[0], shell: call.shellFrom(), status };
}

export const host = defineHost((out) => {
  const { text } = out.source;
  const program = parseRuby(text);
  if (!program) {
    out.skip({ start: 0, end: 0 }, "the Ruby around it cannot be read");
    return true;
  }
  for (const { start, end } of program.comments) if (text[start] === "#") out.comment({ start, end });
  readCalls(out, program.root, launchOf);
  return foundShell(out);
});
