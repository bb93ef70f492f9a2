import type { Call } from "../arguments.js";
import type { Case, Entry, Table, Traits } from "../entry.js";
import { answersInText, benign, FILTER, PREPARATION, question, rarely, VERDICT } from "../kinds.js";
import { sketch } from "../words.js";

const STREAM: Traits = { ...FILTER, stdin: true, reads: undefined };

function scriptMatches(pattern: RegExp): (call: Call) => boolean {
  return (call) =>
    [call.script, ...call.values("e expression")].some((word) => word !== undefined && pattern.test(sketch(word)));
}

const SEARCH_CASES: readonly Case[] = [
  { flag: "c count", counts: true, output: "line" },
  { flag: "m max-count l files-with-matches", stopsEarly: true, output: "bounded" },
  { flag: "q quiet silent", stopsEarly: true, output: "none", counts: false },
];
const GREP: Entry = {
  ...question("nothing matches"),
  purpose: "transform",
  valued: "e f m A B C d D regexp file max-count include exclude exclude-dir context after-context before-context",
  script: "e f regexp file",
  failureCodes: [2],
  stdin: "without-files",
  reads: ["all"],
  output: "input",
  cases: [
    { flag: "r R recursive", stdin: false, output: "unbounded" },
    { flag: "v invert-match", inverts: true, benign: benign("no line is left") },
    ...SEARCH_CASES,
  ],
};
const SEARCH: Entry = {
  ...GREP,
  valued: "e f m A B C g t T r j regexp file max-count glob type type-not replace context",
  // Without a match they print no count.
  cases: [...SEARCH_CASES, { counts: false }, { flag: "v invert-match", inverts: true }],
};

const DIFFERENT: Traits = { ...question("the files differ"), purpose: "verdict", failureCodes: [2], reads: ["all"] };

const JSON_CASES: readonly Case[] = [
  { flag: "n null-input", stdin: false, rejects: undefined, output: "bounded" },
  { flag: "R raw-input", rejects: undefined },
  {
    flag: "e exit-status",
    ...question("the result is `false` or `null`", 1, 4),
    purpose: "transform",
    hides: undefined,
  },
  // jq 1.6 lets empty input pass even with `-e`, so that is not counted on.
];

const CHECKSUM: Entry = {
  ...FILTER,
  valued: "a algorithm",
  output: "line",
  cases: [{ flag: "c check", ...VERDICT, role: "work", rejects: "both", output: "bounded" }],
};

export const TEXT: Table = {
  "grep egrep fgrep ggrep zgrep zegrep bzgrep xzgrep pcregrep pcre2grep": GREP,
  "rg ag ack": SEARCH,
  "diff colordiff zdiff": {
    ...DIFFERENT,
    valued: "I x X U C F L W label exclude ignore-matching-lines",
    needsOperands: true,
    output: "unbounded",
    cases: [{ flag: "q brief", output: "bounded" }],
  },
  cmp: { ...DIFFERENT, valued: "i n", needsOperands: true, stopsEarly: true, output: "line" },
  "sed gsed": {
    ...FILTER,
    valued: "e f l i? expression file",
    script: "e f expression file",
    failureCodes: [2, 4],
    cases: [
      { flag: "n quiet silent", output: "bounded" },
      { if: scriptMatches(/(^|[\d/;{ ])[qQ]\s*\d*\s*([;}]|$)/), stopsEarly: true, output: "bounded" },
      { if: scriptMatches(/(^|[\d/;{ !$])[qQ] ?[1-9]\d*\s*([;}]|$)/), ...question("its script says so") },
      { flag: "i in-place", ...PREPARATION, purpose: "other", stdin: false },
    ],
  },
  "awk gawk mawk nawk": {
    ...FILTER,
    valued: "F v f e i field-separator assign file",
    script: "f e file",
    failureCodes: [2],
    cases: [
      { if: (call) => call.operands.every((word) => /^\w+=/.test(sketch(word))), reads: undefined },
      { flag: "f file", sure: false },
      { if: scriptMatches(/^\s*BEGIN\s*\{[^{}]*\}\s*$/), stdin: false, output: "line" },
      { if: scriptMatches(/^(?:(?!\bEND\s*\{)[^])*\bexit\b/), stopsEarly: true, output: "bounded" },
      { if: scriptMatches(/\bexit\b\s*[^\s;}0]/), sure: false, benign: benign("its script says so") },
    ],
  },
  "jq gojq jaq": {
    ...FILTER,
    valued: "f L from-file indent arg:2 argjson:2 slurpfile:2 rawfile:2",
    script: "f from-file",
    failureCodes: [2, 5],
    rejects: "broken",

    cases: [
      { flag: "args jsonargs", reads: undefined },
      // `jq . file` and `jq empty file` ask only whether it parses.
      {
        if: scriptMatches(/^(?!(\.|empty)$)/),
        ...answersInText("its result is `false` or `null`", "Add `-e` (`--exit-status`).", "-e"),
      },
      ...JSON_CASES,
    ],
  },
  yq: {
    ...FILTER,
    valued: "o p I output-format input-format indent arg:2 argjson:2",
    script: "from-file",
    cases: [
      { if: ({ script }) => /^(e|eval|ea|eval-all)$/.test(script?.literal ?? ""), reads: ["but-first"] },
      { flag: "n null-input", stdin: false },
      { flag: "e exit-status", ...question("the result is `false` or `null`"), purpose: "transform" },
      { flag: "i inplace in-place", stdin: false, output: "none" },
    ],
  },
  "head ghead": {
    ...FILTER,
    role: "early-reader",
    valued: "n c lines bytes",
    stopsEarly: true,
    output: "bounded",
    cases: [
      { if: (call) => call.has("1") && call.flags.length === 1, output: "line" },
      { if: (call) => call.hasValue("n lines", /^1$/), output: "line" },
      { if: (call) => call.hasValue("n c lines bytes", /^-/), stopsEarly: false, output: "input" },
    ],
  },
  "tail gtail": {
    ...FILTER,
    showsFile: true,
    valued: "n c s lines bytes pid",
    output: "bounded",
    cases: [
      { if: (call) => (call.has("1") && call.flags.length === 1) || call.hasValue("n lines", /^-?1$/), output: "line" },
      { if: (call) => call.hasValue("n c lines bytes", /^\+/), output: "input" },
      { flag: "f F follow", purpose: "diagnostic", output: "endless" },
      { flag: "pid", output: "unbounded" },
    ],
  },
  cat: { ...FILTER, showsFile: true, cases: [{ operand: /log/, output: "unbounded" }] },
  "less more": { ...FILTER, showsFile: true, purpose: "diagnostic" },
  "tac rev bat dos2unix unix2dos expand unexpand col colrm c++filt": FILTER,
  "tee sponge": { ...STREAM, writes: ["all"] },
  "tr envsubst ts xcpretty xcbeautify indent ansi2txt": STREAM,
  "bc dc": { ...STREAM, output: "line" },
  cut: { ...FILTER, valued: "d f c b delimiter fields characters bytes" },
  "sort gsort": {
    ...FILTER,
    valued: "k t o S T key field-separator output",
    failureCodes: [2],
    writes: ["-o", "--output"],
    cases: [{ flag: "c C check", ...question("the lines are not in order"), output: "none" }],
  },
  uniq: { ...FILTER, valued: "f s w", reads: ["first"], writes: ["second"] },
  wc: { ...FILTER, counts: true, output: "line" },
  paste: { ...FILTER, valued: "d delimiters" },
  column: { ...FILTER, valued: "s c o N" },
  "fold fmt nl pr": { ...FILTER, valued: "w b v l width" },
  "join comm tsort": { ...FILTER, valued: "t o a e j v" },
  shuf: {
    ...FILTER,
    valued: "n i o",
    cases: [
      { flag: "i e", stdin: false, reads: undefined },
      { flag: "n", output: "bounded" },
    ],
  },
  "base64 base32": { ...FILTER, valued: "w wrap", cases: [{ flag: "d D decode", rejects: "broken" }] },
  od: { ...FILTER, valued: "A N j t w?", cases: [{ flag: "N", stopsEarly: true, output: "bounded" }] },
  hexdump: { ...FILTER, valued: "n e s f", cases: [{ flag: "n", stopsEarly: true, output: "bounded" }] },
  xxd: {
    ...FILTER,
    wordFlags: true,
    valued: "l c s g",
    reads: ["first"],
    cases: [{ flag: "l", stopsEarly: true, output: "bounded" }],
  },
  "iconv uconv": { ...FILTER, valued: "f t o", writes: ["-o"] },
  strings: { ...FILTER, valued: "n t e", output: "unbounded" },
  pv: { ...FILTER, valued: "s N L i" },
  "md5sum sha1sum sha224sum sha256sum sha384sum sha512sum shasum b2sum cksum": CHECKSUM,
  "md5 sha256 sum": { ...FILTER, valued: "s", output: "line" },
  expr: {
    ...question("the result is 0 or empty"),
    purpose: "transform",
    flagsFirst: true,
    failureCodes: [2],
    output: "line",
    cases: [{ operand: /^[+*/]$/, benign: rarely("the result is 0") }],
  },
  patch: {
    valued: "p i d o r F input directory strip",
    stdin: true,
    reads: ["-i", "--input"],
    rejects: "broken",
    failureCodes: [2],
    sure: true,
    cases: [
      { flag: "i input", stdin: false },
      { flag: "N forward", benign: benign("the patch is applied already") },
      { flag: "dry-run", ...question("the patch does not apply") },
    ],
  },
  qrencode: {
    ...FILTER,
    stdin: true,
    purpose: "diagnostic",
    valued: "t o s l",
    cases: [{ flag: "o", purpose: "build" }],
  },
  xmllint: {
    ...FILTER,
    role: "work",
    wordFlags: true,
    valued: "xpath schema o output",
    rejects: "both",
    cases: [
      { flag: "noout", ...VERDICT },
      {
        flag: "xpath",
        if: (call) => !call.hasValue("xpath", /^(string|count|boolean|concat|normalize-space)\(/),
        benign: benign("nothing matches", 10, 11),
      },
    ],
  },
  "datamash xsltproc xmlstarlet m4 pandoc msgfmt msgmerge msgcat xgettext": { purpose: "transform", fails: "seldom" },
};
