import { type Code, isWithin, scopeOf } from "./code.js";
import type { Names } from "./names.js";

/** How a call hands the exit status to the program. */
export type Delivery =
  /** A failure becomes an exception. */
  | "raised"
  /** The program looks at it by other means, or does not. */
  | "checked"
  | "ignored"
  /** The call's value is the status. */
  | "value"
  /** The value is a tuple that has it first or last. */
  | { index: 0 | -1 }
  /** The value is an object, and this matches what reads the status from it, from the member's name on. */
  | { member: RegExp };

export type Fate = "checked" | "ignored" | "returned";

/** These give the status, but are also called for their effect alone. */
const WAITS = /^(wait|poll|close)$/;

/** The outermost expression that has this one's value. */
function outermost(code: Code): Code {
  while (code.parent?.kind === "through") code = code.parent;
  return code;
}

function isSilenced(call: Code): boolean {
  let code = call.parent;
  while (code && code.kind !== "silenced" && code.kind !== "function") code = code.parent;
  return code?.kind === "silenced";
}

/** The later reads of what is assigned to `target`. */
function readsOf(target: Code, names: Names): Code[] {
  if (target.kind === "member" || target.name.startsWith("@")) return names.usesFrom(target.name, 0);
  const scope = scopeOf(target);
  const own = target.parent?.kind === "assignment" ? target.parent.children[1] : undefined;
  return names.usesFrom(target.name, target.start).filter((use) => {
    if (use.kind !== "name" || !isWithin(use, scope)) return false;
    return own === undefined || (names.assignedTo(use) ?? own) === own;
  });
}

function fateOfTarget(target: Code, delivery: Delivery, names: Names): Fate {
  if (target.kind === "list") {
    const item = typeof delivery === "object" && "index" in delivery ? target.children.at(delivery.index) : undefined;
    if (item) return fateOfTarget(item, "value", names);
    const isStatus = ({ name }: Code): boolean =>
      typeof delivery === "object" && "member" in delivery && delivery.member.test(name);
    return target.children.some(isStatus) ? "checked" : "ignored";
  }
  const fates = readsOf(target, names).map((use) => fateOfValue(use, delivery, names, false));
  return fates.find((fate) => fate === "checked") ?? fates.find((fate) => fate === "returned") ?? "ignored";
}

function fateOfValue(code: Code, delivery: Delivery, names: Names, mayAssign: boolean): Fate {
  const value = outermost(code);
  const { parent } = value;
  if (!parent || parent.kind === "discard") return "ignored";
  if (parent.kind === "return") return "returned";
  if (parent.kind === "assignment" && mayAssign) {
    return fateOfTarget(parent.children[0]!, delivery, names);
  }
  if (typeof delivery === "string") return "checked";
  const after = names.text.slice(value.end, value.end + 40);
  if ("index" in delivery)
    return (delivery.index === 0 ? /^\[0\]/ : /^(\[-1\]|\.last)/).test(after) ? "checked" : "ignored";
  if (parent.kind !== "member" || !delivery.member.test(after.replace(/^\s*\??\./, ""))) return "ignored";
  const isOnlyWait = WAITS.test(parent.name) && outermost(parent.parent!).parent?.kind === "discard";
  return isOnlyWait ? "ignored" : "checked";
}

/** Whether the program looks at the status of a call, or leaves that to the caller of its function. */
export function fateOf(call: Code, delivery: Delivery, names: Names): Fate {
  if (delivery === "raised") return isSilenced(call) ? "ignored" : "checked";
  if (delivery === "checked" || delivery === "ignored") return delivery;
  return fateOfValue(call, delivery, names, true);
}
