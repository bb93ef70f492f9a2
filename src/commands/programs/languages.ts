import type { Table, Traits } from "../entry.js";
import { FILTER, INTERPRETER, question, VERDICT } from "../kinds.js";

/** The program is in the arguments. */
const ONE_LINER: Traits = {
  fails: "seldom",
  purposeFrom: undefined,
  stdin: true,
  reads: undefined,
  rejects: undefined,
  executesInput: false,
};
const LINE_BY_LINE: Traits = { ...FILTER, role: "work", sure: false };
const SYNTAX_CHECK: Traits = { ...VERDICT, purposeFrom: undefined, executesInput: false, output: "line" };

export const LANGUAGES: Table = {
  "python py pypy": {
    ...INTERPRETER,
    valued: "c W X",
    cases: [
      { flag: "m", runs: { as: "tool" } },
      { flag: "c", ...ONE_LINER },
      { if: (call) => call.hasValue("c", /\bjson\.loads?\(/), rejects: "both" },
      { if: (call) => call.hasValue("c", /\b(exit|assert|urllib|requests|subprocess|socket)\b/), fails: "often" },
      {
        if: (call) => call.hasValue("c", /^import [\w., ]+$/),
        ...question("the module is not installed"),
        stdin: false,
      },
    ],
  },
  "json.tool": { ...FILTER, reads: ["first"], rejects: "both" },
  "node nodejs ts-node tsx": {
    ...INTERPRETER,
    valued: "e r eval require import",
    cases: [
      { flag: "e p eval print", ...ONE_LINER },
      { flag: "c check", ...SYNTAX_CHECK },
      { flag: "test", ...VERDICT, purposeFrom: undefined, stdin: false },
    ],
  },
  "perl ruby": {
    ...INTERPRETER,
    valued: "e E I r M? m? i? F?",
    cases: [
      { flag: "e E", ...ONE_LINER },
      { flag: "p n", ...LINE_BY_LINE },
      { flag: "i", purpose: "other", stdin: false, output: "none" },
      { flag: "c", ...SYNTAX_CHECK },
    ],
  },
  php: {
    ...INTERPRETER,
    valued: "r d c",
    // It prints what is not PHP.
    rejects: undefined,
    failureCodes: [255],
    cases: [
      { flag: "r", ...ONE_LINER },
      { flag: "l", ...SYNTAX_CHECK },
      { flag: "m i v", purpose: "lookup", fails: "seldom", stdin: false, executesInput: false },
    ],
  },
  "lua luajit Rscript julia tclsh expect osascript": { flagsFirst: true, purposeFrom: "script", valued: "e c" },
  "java mono pwsh powershell": { wordFlags: true, flagsFirst: true, purposeFrom: "script", valued: "cp classpath" },
};
