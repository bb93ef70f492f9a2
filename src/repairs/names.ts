import type { Flow, Visit } from "../flow/facts.js";
import { mentionsOf, visitsOfType } from "../flow/queries/lookup.js";

// The words that repairs bring into a script.

/** The keyword that passes a failure on from here. */
export function leaveKeyword({ scope: { frame, subshell } }: Visit, flow: Flow): "return" | "exit" {
  const isSourced = frame === flow.main && flow.isLibrary && flow.setup.startedBy?.how !== "executes";
  return !subshell && (frame.kind === "function" || frame.kind === "test" || isSourced) ? "return" : "exit";
}

/** The first of these names that the file does not use, or the first with a number. */
export function freshName(flow: Flow, names = ["rc", "exit_code", "saved_status"]): string {
  const isFree = (name: string): boolean => mentionsOf(name, flow) === 0;
  let name = names.find(isFree);
  for (let suffix = 2; !name; suffix++) name = [`${names[0]}${suffix}`].find(isFree);
  return name;
}

/** Whether the shell surely has arrays and here-strings. A file without a shebang is only guessed to be bash. */
export function hasBashSyntax({ scope }: Visit, flow: Flow): boolean {
  const isNamed = flow.setup.kind !== "library" || visitsOfType(flow, "Conditional").length > 0;
  return isNamed && /^(bash|bats|zsh|ksh)$/.test(scope.dialect);
}

function mayBeLocal(visit: Visit, flow: Flow): boolean {
  const { frame, dialect } = visit.scope;
  if (frame.kind !== "function" || dialect === "ksh") return false;
  const usesIt = visitsOfType(flow, "Declaration").some(({ node }) => "keyword" in node && node.keyword === "local");
  return usesIt || dialect === "dash" || dialect === "ash" || hasBashSyntax(visit, flow);
}

/** `name=value`, local to the function where the shell has `local`. */
export function declare(name: string, value: string, visit: Visit, flow: Flow): string {
  return `${mayBeLocal(visit, flow) ? "local " : ""}${name}=${value}`;
}

/** Whether a new variable here cannot overwrite one of a script that sources this file. */
export function keepsNamesPrivate(visit: Visit, flow: Flow): boolean {
  return !flow.isLibrary || mayBeLocal(visit, flow);
}
