import { defineHost } from "../collector.js";
import { addSlashComments, type Call, foundShell, type Launch, readCalls } from "./calls.js";
import { parseJavaScript } from "./javascript-code.js";
import type { Delivery } from "./status.js";

const FUNCTION = /^child_process\.(?:default\.)?(exec|execFile|spawn)(Sync|\.promise)?$/;
const CHILD = { member: /^(exitCode\b|(on|once|addListener)\(\s*["'`](exit|close)\b)/ };

/** `exec` and `execFile` hand a failure to their callback, as its first argument. */
function deliveryByCallback({ args, names }: Call): Delivery {
  const callback = args.length > 1 ? names.resolve(args.at(-1)!) : undefined;
  if (callback?.kind === "name" || callback?.kind === "parameter" || callback?.kind === "member") return "checked";
  return callback?.kind === "function" && names.readsParameter(callback, 0) ? "checked" : CHILD;
}

function launchOf(call: Call): Launch | undefined {
  const [, name, manner] = FUNCTION.exec(call.name) ?? [];
  const [command, second] = call.args;
  if (!name || !command) return undefined;
  const spawned = manner === "Sync" ? { member: /^status\b/ } : CHILD;
  const status = name === "spawn" ? spawned : manner ? "raised" : deliveryByCallback(call);
  if (name === "exec") return { command, shell: call.shellFrom("shell"), status };
  const list = second && call.names.resolve(second);
  const more = list?.kind === "list" ? list.children : list && list.kind !== "function" ? [second] : [];
  // With a shell, Node joins the arguments as they are.
  return call.mayHave("shell")
    ? { command, more, shell: call.shellFrom("shell"), status }
    : { argv: [command, ...more], status };
}

export const host = defineHost((out, { path }) => {
  const { text } = out.source;
  const dialect = /\.[cm]?ts$/.test(path) ? "ts" : path.endsWith(".tsx") ? "ts jsx" : "jsx";
  const { root, comments } = parseJavaScript(text, dialect);
  addSlashComments(out, comments);
  readCalls(out, root, launchOf);
  return foundShell(out);
});
