import type { Case, Entry, Table, Traits } from "../entry.js";
import {
  answersInText,
  benign,
  CLEANUP,
  CREATE,
  creation,
  FAR_CLEANUP,
  FETCH,
  LOCAL,
  LOOKUP,
  PUBLISH,
  QUERY,
  question,
  rarely,
  VERDICT,
  routine,
} from "../kinds.js";

const FACT: Traits = { ...LOOKUP, sure: true };
const LISTING: Traits = { ...FACT, output: "unbounded" };
const NO_SUCH_REF: Traits = { ...question("there is no such ref", 1, 128), output: "line" };
const LIMITED: Case = { flag: "1 2 3 4 5 n max-count count points-at grep", output: "bounded" };
const HISTORY: Entry = {
  printsMuch: true,
  ...LISTING,
  valued: "n S G L max-count since until after before author grep skip",
  cases: [LIMITED],
};
const NO_MATCH = answersInText("no name matches", "Test its output, or use `git show-ref --verify`.");
const CONFLICTS: Traits = { sure: false, fails: "often" };

const GIT_COMMANDS: Table = {
  clone: {
    ...FETCH,
    valued: "b o c j branch depth origin config reference filter jobs",
    needsOperands: true,
    writes: ["second"],
  },
  "fetch pull": { ...FETCH, valued: "j X s depth deepen" },
  push: { ...PUBLISH, valued: "o", cases: [{ flag: "d delete", ...FAR_CLEANUP }] },
  "ls-remote": {
    ...QUERY,
    sure: true,
    output: "unbounded",
    cases: [
      { if: ({ operands }) => operands.length > 1, output: "bounded" },
      { flag: "exit-code", ...question("there is no such ref", 2) },
      {
        without: "exit-code",
        if: ({ operands }) => operands.length > 1,
        ...answersInText("no ref matches", "Add `--exit-code`.", "--exit-code"),
      },
    ],
  },
  "checkout switch": {
    ...LOCAL,
    valued: "b B c C orphan",
    cases: [
      { flag: "b c", sure: false },
      { without: "b B c C", if: ({ dashesAt }) => dashesAt === undefined, fails: "often" },
    ],
  },
  "init add rm mv restore update-index update-ref read-tree write-tree commit-tree sparse-checkout gc repack prune notes":
    LOCAL,
  worktree: { ...LOCAL, sub: { list: FACT, "remove prune": CLEANUP } },
  reset: { ...LOCAL, cases: [{ flag: "hard", destroys: [] }] },
  clean: {
    ...LOCAL,
    valued: "e",
    purpose: "cleanup",
    destroys: [],
    cases: [{ flag: "n dry-run", ...FACT, destroys: undefined }],
  },
  stash: { ...LOCAL, sub: { "pop apply drop": { benign: benign("nothing was stashed") }, "list show": LOOKUP } },
  commit: {
    valued: "m F C c t message file author date",
    benign: benign("there is nothing to commit"),
    cases: [{ flag: "allow-empty amend", benign: undefined, sure: true }],
  },
  "merge rebase cherry-pick revert am": {
    ...CONFLICTS,
    cases: [{ flag: "abort", ...CLEANUP, benign: benign("none is in progress", 128) }],
  },
  apply: {
    sure: true,
    valued: "p",
    stdin: "without-files",
    reads: ["all"],
    rejects: "both",
    cases: [{ flag: "check", ...question("the patch does not apply") }],
  },
  "diff diff-index diff-files diff-tree": {
    ...LISTING,
    valued: "S G U? O",
    cases: [
      { flag: "name-only name-status stat shortstat numstat", output: "bounded", listsFleeting: true },
      {
        without: "exit-code quiet no-index check",
        ...answersInText("there are differences", "Add `--exit-code`.", "--exit-code"),
      },
      { flag: "check", ...VERDICT, failureCodes: [2, 128] },
      { flag: "exit-code quiet no-index", ...question("there are differences") },
      { flag: "exit-code", purpose: "verdict" },
      { flag: "quiet", output: "none" },
    ],
  },
  grep: {
    ...question("nothing matches"),
    valued: "e f A B C m",
    output: "unbounded",
    cases: [{ flag: "q quiet", output: "none" }],
  },
  "log rev-list shortlog reflog whatchanged": HISTORY,
  "show blame ls-tree for-each-ref cherry": {
    ...LISTING,
    valued: "n L format sort",
    cases: [LIMITED, { flag: "s no-patch", output: "bounded" }],
  },
  "archive format-patch bundle": {
    ...LOCAL,
    purpose: "build",
    valued: "o output format prefix",
    writes: ["-o", "--output"],
    output: "unbounded",
  },
  "ls-files": {
    ...LISTING,
    valued: "x X",
    cases: [
      {
        if: (call) => call.operands.length > 0 || call.has("o m d u others modified deleted unmerged"),
        output: "bounded",
      },
      { flag: "error-unmatch", ...question("the file is not tracked") },
    ],
  },
  status: {
    ...FACT,
    cases: [
      {
        flag: "s short porcelain",
        listsFleeting: true,
        ...answersInText("there are changes", 'Test its output: `test -z "$(git status --porcelain)"`.'),
      },
    ],
  },
  "count-objects hash-object name-rev var": FACT,
  "rev-parse": {
    ...FACT,
    output: "line",
    cases: [
      { operand: /^(?!HEAD$)/, fails: "often", sure: false },
      { operand: /@\{(u|upstream)\}/, benign: benign("the branch has no upstream", 128) },
      {
        flag: "is-inside-work-tree is-inside-git-dir is-bare-repository is-shallow-repository",
        ...question("this is no repository", 128),
      },
      { flag: "verify", ...NO_SUCH_REF },
    ],
  },
  describe: {
    ...LOOKUP,
    valued: "match exclude",
    output: "line",
    cases: [
      { without: "always all", fails: "often", benign: benign("no tag can be reached", 128) },
      { flag: "exact-match", fails: "often", benign: routine("the commit has no tag", 128) },
    ],
  },
  "symbolic-ref": {
    ...LOOKUP,
    output: "line",
    cases: [{ if: ({ operands }) => operands.length < 2, benign: benign("HEAD is detached", 1, 128) }],
  },
  "show-ref": { ...NO_SUCH_REF, output: "bounded" },
  "check-ignore": question("the file is not ignored"),
  "check-ref-format": question("the name is not valid"),
  "merge-base": {
    ...LOOKUP,
    fails: "often",
    output: "line",
    cases: [{ flag: "is-ancestor", ...question("it is no ancestor"), output: "none" }],
  },
  "cat-file": { ...LISTING, cases: [{ flag: "e", ...question("there is no such object", 1, 128), output: "none" }] },
  config: {
    ...LOCAL,
    valued: "f file type default blob",
    output: "none",
    cases: [
      { flag: "l list", ...FACT, output: "bounded" },
      {
        without: "default unset unset-all remove-section",
        if: (call) =>
          call.has("get get-all get-regexp get-urlmatch") ||
          call.operands[0]?.literal === "get" ||
          (call.operands.length === 1 && call.operands[0]?.literal !== "list" && !call.isOpen),
        ...question("the key is not set"),
        output: "line",
      },
      { flag: "default", ...FACT, output: "line" },
      { flag: "unset unset-all", benign: benign("the key is not set", 5) },
      { flag: "remove-section", benign: benign("there is no such section", 128) },
    ],
  },
  branch: {
    ...LOCAL,
    sure: false,
    valued: "u contains merged no-merged points-at sort format",
    cases: [
      { if: (call) => call.operands.length === 0 || call.has("l list a r"), ...FACT },
      { flag: "l list", operand: /./, ...NO_MATCH },
      { flag: "d D delete", ...CLEANUP, benign: benign("there is no such branch") },
    ],
  },
  tag: {
    ...LOCAL,
    sure: false,
    valued: "m F u contains points-at sort format merged",
    cases: [
      { if: (call) => call.operands.length === 0 || call.has("l list"), ...FACT },
      { flag: "l list", operand: /./, ...NO_MATCH },
      { flag: "d delete", ...CLEANUP, benign: benign("there is no such tag") },
      { flag: "v verify", ...VERDICT },
    ],
  },
  remote: {
    ...FACT,
    sub: {
      add: { purpose: "other", ...creation("the remote", 3) },
      "set-url set-head set-branches rename": { purpose: "other" },
      "rm remove": { ...CLEANUP, benign: benign("there is no such remote", 2) },
      "get-url": { output: "line", benign: rarely("there is no such remote", 2) },
      "update show prune": FETCH,
    },
  },
  submodule: {
    ...FACT,
    sub: {
      "update add": FETCH,
      "init sync deinit": { purpose: "other" },
      foreach: { purpose: "other", fails: "often", sure: false },
    },
  },
  lfs: { sub: { "pull fetch": FETCH, push: PUBLISH, install: LOCAL } },
  "verify-commit verify-tag fsck": VERDICT,
};

const FOLLOWS_RUN: Case = {
  without: "exit-status",
  hides: { kind: "followed-job", when: "the run fails", advice: "Add `--exit-status`.", flag: "--exit-status" },
};

export const GIT: Table = {
  git: { valued: "C c git-dir work-tree", failureCodes: [128], sub: GIT_COMMANDS },
  "gh glab hub": {
    valued: "R q t H f F X b repo jq template json header field raw-field method title body label",
    sub: {
      api: {
        ...QUERY,
        cases: [{ if: (call) => call.hasValue("X method", /^(POST|PUT|PATCH|DELETE)$/), purpose: "other", sure: true }],
      },
      run: { sub: { watch: { purpose: "verdict", cases: [FOLLOWS_RUN] }, download: FETCH, "list view": QUERY } },
      auth: { sub: { status: question("nobody is logged in"), token: QUERY } },
      label: { sub: { create: { cases: [{ without: "f force", ...creation("the label") }] }, list: QUERY } },
    },
    verbs: {
      "list status diff": { ...QUERY, sure: true },
      view: { ...QUERY, benign: rarely("there is no such item") },
      checks: { purpose: "verdict", benign: benign("checks are pending", 8) },
      "download clone checkout": FETCH,
      create: CREATE,
      "upload merge edit comment review close": PUBLISH,
      "delete delete-asset": FAR_CLEANUP,
      verify: VERDICT,
    },
  },
  "svn hg p4 osc bzr cvs fossil repo gclient": {
    sub: {
      "checkout co clone update up pull export sync": FETCH,
      "commit ci push import": { purpose: "publish" },
      "info log status st diff ls list id identify cat": LOOKUP,
    },
  },
};
