import fc from "fast-check";
import { expect, test } from "vitest";
import { parseEmbedded } from "../../src/syntax/embedded.js";
import { parse } from "../../src/syntax/parse.js";
import type { TemplateHole } from "../../src/syntax/tree.js";
import { mutationsOf } from "./mutations.js";
import { faultsOf, fixture, nodesOf } from "./support.js";

const texts = mutationsOf(["commands.bash", "words.sh", "suite.bats", "plugin.zsh"].map(fixture));

test.for(["bash", "sh", "ksh", "zsh", "bats"] as const)("mutated scripts give sound trees in %s", (dialect) => {
  const property = fc.property(texts, fc.boolean(), (text, hasHoles) => {
    const holes = [...(hasHoles ? text.matchAll(/name|log|\d/g) : [])].map(({ 0: display, index }): TemplateHole => ({
      start: index,
      end: index + display.length,
      display,
      role: "opaque",
    }));
    const script = parse(text, { dialect, holes });
    const quoted = nodesOf(script, "Word").filter(({ parts }) => parts.some((part) => part.quoted));
    const embedded = quoted.flatMap((word) => parseEmbedded(word, script, dialect) ?? []);
    expect([script, ...embedded].flatMap(faultsOf)).toEqual([]);
  });
  fc.assert(property, { seed: 20261220, numRuns: Number(process.env.FUZZ_RUNS ?? 500) });
});
