import { targetsOf } from "../../commands/index.js";
import type { Flow, Outcome, Visit } from "../../flow/facts.js";
import { programOf } from "../../flow/queries/behaviour.js";
import { failureOf } from "../../flow/queries/fate.js";
import { visitsBefore } from "../../flow/queries/onward.js";
import { soleParameter } from "../../flow/words.js";
import { place } from "../describe.js";
import type { Candidate } from "../rule.js";

const NEARBY = 6;

/** `kill "$pid"; wait "$pid"` */
export function waitAfterKill(wait: Visit, flow: Flow): Omit<Candidate<"killed">, "node"> | undefined {
  const job = soleParameter(wait.invocation?.args[0])?.name;
  const kills = (visit: Visit): boolean => {
    const program = programOf(visit);
    const isKill = program?.name === "kill" && program.role === "cleanup";
    return isKill && targetsOf(program).some((word) => soleParameter(word)?.name === job);
  };
  const kill = job === undefined ? undefined : visitsBefore(wait, NEARBY).find(kills);
  const remedy = { kind: "waive", visit: wait, failure: failureOf(wait) as Outcome } as const;
  return kill && { messageId: "killed", related: [place(kill.node, "the signal is sent here", flow)], remedy };
}
