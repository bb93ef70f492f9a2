import type { ConfigurableRole } from "../../../src/commands/roles.js";
import { flowOf } from "../support.js";
import { type Claim, judge } from "./oracle.js";
import { run, SHELLS, type TestedDialect } from "./run.js";

/** "failing" is the role of `false`: it makes the claims sharp. "work" is what real commands get. */
const ROLES_OF_BAD = ["failing", "work"] as ConfigurableRole[];

/** Runs the scripts in each shell of a dialect, and judges what the analysis says about each. */
export function compare(texts: string[], dialect: TestedDialect): Claim[][] {
  const runs = SHELLS[dialect].map((shell) => ({ shell, results: run(shell, texts) }));
  return texts.map((text, at) => {
    const flows = ROLES_OF_BAD.map((bad) => flowOf(text, { dialect, commands: { ok: "harmless", bad } }));
    return runs.flatMap(({ shell, results }) => {
      const claims = flows.flatMap((flow) => judge(flow, results[at]!));
      return claims.map(({ about, verdict }) => ({ about: `${shell}: ${about}`, verdict }));
    });
  });
}

export function wrongAmong(claims: Claim[]) {
  return [...new Set(claims.filter(({ verdict }) => verdict === "wrong").map(({ about }) => about))];
}
