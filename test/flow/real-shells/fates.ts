import { LineIndex } from "../../../src/files/lines.js";
import type { Place, TracedCommand } from "../../../src/trace/trace.js";
import { traceOf } from "../../trace/support.js";
import type { Claim } from "./oracle.js";
import { type Run, run, SHELLS, type TestedDialect } from "./run.js";

/** The numbers of two more stubs: one after the script, and one that logs the status which a taker sees. */
const END = "0";
const SEEN = "1";
const PROBE = `probe() { ok "$1" "$2"; return "$2"; }\n`;

/** One stub of a program, with the program as it is when that stub fails and when it succeeds. */
interface Trial {
  traced: TracedCommand;
  number: string;
  failing: string;
  succeeding: string;
}

/** A stub that is handed `$?` handles every failure before it, which would leave no other fate. */
export function withoutProbes(text: string) {
  return text.replace(/ \$\? "\$rc"( "\$\{pipestatus\[\d\]\}")?/gi, "").replaceAll(')$?"', ')"');
}

function trialsOf(text: string, dialect: TestedDialect): Trial[] {
  const lines = new LineIndex(text);
  const spanOf = (at: Place) => [lines.startOf(at.line) + at.column - 1, lines.startOf(at.endLine) + at.endColumn - 1];
  return traceOf(text, { dialect, commands: { ok: "work", bad: "work" } }).flatMap((traced) => {
    const [, name, number] = /^(ok|bad) (\d+)/.exec(traced.command) ?? [];
    if (!name) return [];
    const [start] = spanOf(traced);
    const insertions: [number, string][] = [];
    const last = traced.path.at(-1)!;
    if (traced.fate === "handled" || traced.fate === "waived") {
      const [from, to] = spanOf(last);
      if (/^`(if|while|until)` tests/.test(last.message)) insertions.push([from, "{ "], [to, `; probe ${SEEN} $?; }`]);
      else if (/^(tested|read|waived)$/.test(last.kind))
        insertions.push([from, `{ probe ${SEEN} $? && :; `], [to, "; }"]);
    }
    const variant = (stub: string) => {
      const edits = [...insertions.map(([at, added]) => [at, at, added]), [start, start + name.length, stub]];
      const edited = (edits as [number, number, string][])
        .sort((a, b) => b[0] - a[0] || b[1] - a[1])
        .reduce((whole, [from, to, added]) => whole.slice(0, from) + added + whole.slice(to), text);
      return `${PROBE}${edited}\nprobe ${END} $?`;
    };
    return { traced, number, failing: variant("bad"), succeeding: variant("ok") };
  });
}

/** Undefined where the run says nothing about the fate. */
function holds({ traced: { fate, path }, number }: Trial, failing: Run, succeeding: Run): boolean | undefined {
  const ran = (stub: string) => failing.calls.some(([called]) => called === stub);
  const passes = (...kinds: string[]) => path.some(({ kind }) => kinds.includes(kind));
  if (fate === "stops") return failing.status !== 0 && !ran(END);
  if (fate === "result") return failing.status !== 0;
  if (fate === "lost") {
    // Where the failure skips commands on its way, their absence shows. Its own status must not.
    if (passes("skips", "errexit")) return failing.status !== Number(number);
    // The stages of a pipeline log in any order.
    const story = ({ calls, status }: Run) => [status, ...calls.map(String).sort()].join(" ");
    return story(failing) === story(succeeding);
  }
  if (fate === "depends" || /^(skips|negated)$/.test(path.at(-1)!.kind)) return undefined;
  const seen = failing.calls.filter(([called]) => called === SEEN);
  if (passes("negated"))
    return passes("skips") || path.at(-1)!.message.startsWith("`||`") ? undefined : seen.length > 0;
  return seen.some(([, status]) => status !== "0");
}

/** Makes each stub of each program fail and succeed in real shells, and judges the fate that the trace gives it. */
export function compareFates(texts: string[], dialect: TestedDialect): (Claim & { fate: string })[][] {
  return texts.map((text) => {
    const trials = trialsOf(text, dialect);
    if (trials.length === 0) return [];
    return SHELLS[dialect].flatMap((shell) => {
      const failing = run(
        shell,
        trials.map((trial) => trial.failing),
      );
      const lost = trials.filter(({ traced }) => traced.fate === "lost");
      const succeeding =
        lost.length > 0
          ? run(
              shell,
              lost.map((trial) => trial.succeeding),
            )
          : [];
      return trials.flatMap((trial, at) => {
        if (!failing[at].calls.some(([called]) => called === trial.number)) return [];
        const { fate, summary } = trial.traced;
        const isTrue = holds(trial, failing[at], succeeding[lost.indexOf(trial)]);
        const verdict = isTrue === undefined ? "unknown" : isTrue ? "right" : "wrong";
        return {
          about: `${shell}: stub ${trial.number} is said to be ${fate} (${summary}) in\n${text}`,
          fate,
          verdict,
        };
      });
    });
  });
}
