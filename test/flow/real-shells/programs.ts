import fc from "fast-check";

/** A program before it is written in a dialect. */
export interface Program {
  options: string[];
  functions: { keyword: boolean; body: Step[] }[];
  body: Step[];
}

export type Step =
  | { kind: "ok" | "bad" | "save" | "reset" | "test" }
  | { kind: "option"; option: string }
  | { kind: "call"; index: number }
  | { kind: "exit" | "return"; code: "bare" | "zero" | "own" | "status" | "saved" }
  | { kind: "break" | "continue"; levels: number }
  | { kind: "group" | "subshell" | "assign" | "declare" | "argument" | "for" | "background"; body: Step[] }
  | { kind: "not"; step: Step }
  | { kind: "pipeline"; steps: Step[] }
  | { kind: "list"; first: Step; rest: ["&&" | "||", Step][] }
  | { kind: "if"; branches: [Step[], Step[]][]; otherwise: Step[] | undefined }
  | { kind: "while" | "until"; condition: Step; body: Step[] }
  | { kind: "case"; arms: { pattern: string; body: Step[]; fallsThrough: boolean }[] };

const TURNING_ON = ["set -e", "set -o pipefail", "shopt -s inherit_errexit", "shopt -s lastpipe"];
const TURNING_OFF = ["set +e", "set +o pipefail", "shopt -u inherit_errexit", "shopt -u lastpipe"];

const weighted = (...choices: [number, fc.Arbitrary<unknown>][]) =>
  fc.oneof(
    { withCrossShrink: true },
    ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary: arbitrary as fc.Arbitrary<Step> })),
  );
const of = (kinds: string, fields = {}) => fc.record({ kind: fc.constantFrom(...kinds.split(" ")), ...fields });
const some = <Item>(item: fc.Arbitrary<Item>, minLength: number, maxLength: number) =>
  fc.array(item, { minLength, maxLength });

const simple = weighted(
  [8, of("ok")],
  [8, of("bad")],
  [3, of("save reset test")],
  [2, of("option", { option: fc.constantFrom("set -e", ...TURNING_ON, ...TURNING_OFF) })],
  [4, of("call", { index: fc.nat(1) })],
  [2, of("exit return return", { code: fc.constantFrom("bare", "zero", "own", "status", "saved") })],
  [2, of("break continue", { levels: fc.constantFrom(1, 1, 2) })],
);

function stepOf(depth: number): fc.Arbitrary<Step> {
  if (depth === 0) return simple;
  const step = stepOf(depth - 1);
  const body = some(step, 1, 3);
  const arm = fc.record({
    pattern: fc.constantFrom("a", "b", "*"),
    body: some(step, 0, 2),
    fallsThrough: fc.boolean(),
  });
  return weighted(
    [30, simple],
    [8, of("group subshell subshell assign assign declare argument background", { body })],
    [2, of("for", { body })],
    [1, of("not", { step })],
    [3, of("pipeline", { steps: some(step, 2, 3) })],
    [4, of("list", { first: step, rest: some(fc.tuple(fc.constantFrom("&&", "||"), step), 1, 2) })],
    [
      2,
      of("if", {
        branches: some(fc.tuple(some(step, 1, 2), body), 1, 2),
        otherwise: fc.option(body, { nil: undefined, freq: 2 }),
      }),
    ],
    [1, of("while until", { condition: step, body })],
    [1, of("case", { arms: some(arm, 1, 2) })],
  );
}

export const programs: fc.Arbitrary<Program> = fc.record({
  options: fc.subarray(TURNING_ON),
  functions: some(fc.record({ keyword: fc.boolean(), body: some(stepOf(1), 1, 3) }), 0, 2),
  body: some(fc.oneof(stepOf(1), stepOf(2), stepOf(2), stepOf(3)), 1, 3),
});
