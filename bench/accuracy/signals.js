// Switches each signal off in turn. One run is enough: a private build prints the scores that the findings come from.
import path from "node:path";
import { buildCli } from "../../scripts/build-cli.js";
import { dist, importSource, root } from "../../scripts/project.js";
import { caught, isTrue, messageFor, precision } from "./score.js";
import { table } from "./table.js";

const WITH_SCORES = `
  export { strongestReason } from "./reasons.ts";
  export const judgementOf = ({ confidence, kind, score, reasons }) => ({ confidence, kind, score, reasons });`;

export async function buildScoringCli() {
  const folder = path.join(dist, "scoring");
  const withScores = {
    name: "with-scores",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/reasons\.js$/ }, () => ({ path: "reasons", namespace: "scores" }));
      bundler.onLoad({ filter: /./, namespace: "scores" }, () => ({
        contents: WITH_SCORES,
        resolveDir: path.join(root, "src/linter"),
      }));
    },
  };
  await buildCli({ folder, plugins: [withScores] });
  return path.join(folder, "main.js");
}

/** The findings that reach the threshold without a signal. Which finding stands for a cause is not decided again. */
function without(signal, messages, threshold) {
  const isShown = ({ score, reasons = [] }) =>
    score - (reasons.find((each) => each.signal === signal)?.weight ?? 0) >= threshold;
  return new Map([...messages].map(([file, found]) => [file, found.filter(isShown)]));
}

const signed = (number) => (number > 0 ? `+${number}` : String(number));

export async function signalTable({
  bugs = { rows: [], messages: new Map() },
  verdicts = { rows: [], messages: new Map() },
}) {
  const { SIGNALS, THRESHOLDS } = await importSource("src/judge/weights.ts");
  const measure = (signal) => {
    const [inBugs, inVerdicts] = [bugs, verdicts].map(({ messages }) => without(signal, messages, THRESHOLDS.likely));
    const figures = precision(verdicts.rows, inVerdicts);
    const right = [
      ...caught(bugs.rows, inBugs),
      ...verdicts.rows.filter((row) => isTrue(row) === Boolean(messageFor(row, inVerdicts))),
    ];
    return {
      caught: caught(bugs.rows, inBugs).length,
      true: figures.true,
      needless: figures.reported - figures.true,
      right: new Set(right),
    };
  };
  const all = measure(undefined);
  const rows = SIGNALS.map(([signal]) => {
    const off = measure(signal);
    const helped = new Set([...all.right].filter((row) => !off.right.has(row)).map(({ repo }) => repo));
    return [signal, ...["caught", "true", "needless"].map((figure) => signed(off[figure] - all[figure])), helped.size];
  });
  return table(
    ["without the signal", "bugs caught", "true findings", "needless findings", "projects that it helps"],
    rows,
  );
}
