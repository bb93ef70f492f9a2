import type { Call } from "../arguments.js";
import type { Entry, Table, Traits } from "../entry.js";
import {
  answersInText,
  benign,
  CHORE,
  CLEANUP,
  creation,
  FILTER,
  HARMLESS,
  INTERPRETER,
  LOCAL,
  MESSAGE,
  PREPARATION,
  question,
  REPORT,
  WRAPPER,
} from "../kinds.js";
import { isGlob, sketch } from "../words.js";

const LINE: Traits = { ...CHORE, output: "line" };
const COPY: Entry = {
  ...LOCAL,
  copies: true,
  needsOperands: true,
  valued: "t S target-directory",
  reads: ["but-last"],
  writes: ["last"],
  output: "none",
  cases: [{ flag: "t target-directory", reads: ["all"], writes: ["-t", "--target-directory"] }],
};

/** With more after it, `-exec` is a test, and its status is used. */
function endsWithExec({ args }: Call): boolean {
  return args.at(-1)?.literal === ";" && args.some(({ literal }) => literal === "-exec" || literal === "-execdir");
}

const STARTS_SHELL: Traits = { stdin: true, runsInputAsShell: true };

const SHELL: Entry = {
  ...INTERPRETER,
  valued: "o O rcfile",
  failureCodes: [2, 127],
  cases: [
    { flag: "s", stdin: true, reads: undefined, purposeFrom: undefined },
    { flag: "n", purpose: "verdict", purposeFrom: undefined, sure: true, executesInput: false, output: "none" },
    {
      flag: "c",
      text: ["first"],
      runs: { as: "script" },
      purposeFrom: undefined,
      stdin: false,
      reads: undefined,
      rejects: undefined,
      executesInput: false,
    },
  ],
};

export const CORE: Table = {
  "sh bash dash zsh ksh ash mksh": SHELL,
  "dirname basename": { ...HARMLESS, purpose: "lookup", valued: "s" },
  "uname whoami arch nproc": { ...HARMLESS, purpose: "lookup" },
  "sleep usleep sync clear": { ...HARMLESS, output: "none" },
  logger: { ...MESSAGE, valued: "t p", output: "none" },
  "date gdate": {
    ...LINE,
    valued: "d r f s v I? date reference",
    sure: true,
    cases: [{ without: "d r f s v j date reference set", if: (call) => !call.hasOperand(/^[^+]/), ...HARMLESS }],
  },
  id: {
    ...question("there is no such user"),
    output: "line",
    cases: [{ if: ({ operands }) => operands.length === 0, ...HARMLESS, benign: undefined }],
  },
  which: { ...question("the command is not found"), output: "line" },
  tty: { ...question("the input is no terminal"), output: "line" },
  "hostname logname groups getconf cygpath wslpath numfmt uuidgen": LINE,
  "locale whereis who man getopt stty": CHORE,
  tput: { ...LINE, failureCodes: [2] },
  printenv: { ...CHORE, cases: [{ operand: /./, benign: benign("the variable is not set"), output: "line" }] },
  mktemp: { ...LINE, purpose: "other", sure: true, valued: "p" },
  "realpath grealpath": { ...LINE, sure: true, needsOperands: true, valued: "relative-to relative-base" },
  "readlink greadlink": {
    ...LINE,
    needsOperands: true,
    cases: [
      { without: "f e m canonicalize", benign: benign("the file is no link") },
      { flag: "f m canonicalize", sure: true },
    ],
  },
  stat: { ...LINE, valued: "c f format printf", reads: ["all"], needsOperands: true },
  file: { ...LINE, valued: "m f" },
  seq: {
    printsMuch: true,
    ...CHORE,
    sure: true,
    valued: "f s",
    output: "unbounded",
    cases: [{ if: ({ operands }) => operands.every((word) => /^\d{1,3}$/.test(sketch(word))), output: "bounded" }],
  },
  yes: { role: "chore", fails: "never", output: "endless", serves: false },
  ls: {
    ...CHORE,
    valued: "I w ignore",
    failureCodes: [2],
    reads: ["all"],
    cases: [
      { flag: "l", purpose: "diagnostic" },
      { flag: "R", output: "unbounded" },
      { if: ({ operands }) => operands.some(isGlob), benign: benign("no file matches", 1, 2) },
    ],
  },
  tree: { ...REPORT, output: "unbounded" },
  "df du": { ...REPORT, valued: "d B t x" },
  "find gfind": {
    ...CHORE,
    wordFlags: true,
    valued: `name iname path ipath wholename regex iregex type maxdepth mindepth mtime mmin ctime atime newer perm size
      user group printf exec execdir regextype`,
    reads: ["first"],
    output: "unbounded",
    cases: [
      { flag: "name iname path", if: (call) => !call.hasOperand(/^\/$/), output: "bounded" },
      { if: (call) => call.has("quit") || call.hasValue("maxdepth", /^[01]$/), output: "bounded" },
      {
        flag: "name iname path mtime mmin newer size perm empty",
        without: "exec execdir delete",
        ...answersInText("it finds nothing", 'Test its output: `test -n "$(find ...)"`.'),
      },
      { flag: "exec execdir", role: "cleanup", runs: { as: "found" } },
      {
        if: (call) => call.has("delete") || call.hasValue("exec execdir", /^(\S*\/)?rm$/),
        ...CLEANUP,
        destroys: ["first"],
      },
      {
        if: endsWithExec,
        hides: {
          kind: "inner-command",
          when: "the command of `-exec` fails",
          advice: "End `-exec` with `{} +`, or use `-print0 | xargs -0 -n1`.",
        },
      },
    ],
  },
  xargs: {
    ...FILTER,
    runs: { as: "each" },
    valued: "I n P L d a s E i? J max-args max-procs delimiter arg-file",
    stdin: true,
    reads: ["-a", "--arg-file"],
    rejects: "empty",
    cases: [
      { flag: "r no-run-if-empty I i replace", rejects: undefined },
      { if: ({ operands }) => operands.length === 0, rejects: undefined },
      { flag: "a arg-file", stdin: false },
    ],
  },

  mkdir: {
    ...PREPARATION,
    valued: "m mode",
    writes: ["all"],
    cases: [{ without: "p parents", ...creation("the folder") }],
  },
  touch: { ...PREPARATION, valued: "d r t date reference", writes: ["all"] },
  "mkfifo mknod": { ...PREPARATION, valued: "m", writes: ["first"] },
  truncate: { ...PREPARATION, valued: "s r size", writes: ["all"] },
  "chmod chown chgrp": {
    ...PREPARATION,
    copies: true,
    reads: ["but-first"],
    cases: [
      // `chmod -x file`
      { flag: "r w x reference", reads: ["all"] },
      { flag: "R recursive", destroys: ["but-first"] },
    ],
  },
  ln: { ...PREPARATION, copies: true, valued: "t", writes: ["last"], cases: [{ without: "f force", sure: false }] },
  mv: { ...COPY, role: "preparation" },
  "cp gcp ditto": COPY,
  "install ginstall": {
    ...COPY,
    valued: "m o g t mode owner group target-directory",
    cases: [...(COPY.cases ?? []), { flag: "d directory", ...PREPARATION, reads: undefined, writes: ["all"] }],
  },
  "rm shred unlink": {
    ...CLEANUP,
    destroys: ["all"],
    output: "none",
    cases: [
      { without: "f force", needsOperands: true },
      { flag: "f force", sure: true },
    ],
  },
  rmdir: {
    ...CLEANUP,
    needsOperands: true,
    output: "none",
    benign: benign("the folder is not empty or is gone already"),
  },
  dd: {
    sure: true,
    reads: ["if="],
    writes: ["of="],
    stdin: true,
    output: "input",
    cases: [
      { operand: /^if=/, stdin: false, output: "unbounded" },
      { operand: /^if=\/dev\/(u?random|zero)$/, fails: "seldom", output: "endless", serves: false },
      { operand: /^count=/, stopsEarly: true, output: "bounded" },
      { operand: /^of=/, output: "none" },
      // Filling a disk ends when it is full.
      {
        operand: /^if=\/dev\/(u?random|zero)$/,
        if: (call) => !call.hasOperand(/^count=/) && call.hasOperand(/^of=/),
        benign: { ...benign("the disk is full"), always: true },
      },
    ],
  },
  "split csplit": { ...LOCAL, valued: "b l n a C f", stdin: "without-files", reads: ["first"], output: "none" },

  sudo: {
    ...WRAPPER,
    valued: "u g p h C D R T U user group chdir",
    cases: [{ flag: "i s login shell", if: ({ operands }) => operands.length === 0, ...STARTS_SHELL }],
  },
  doas: { ...WRAPPER, valued: "u C" },
  env: { ...CHORE, ...WRAPPER, valued: "u C unset chdir" },
  "timeout gtimeout": { runs: { as: "wrapper", after: 1 }, valued: "k s kill-after signal" },
  "nice ionice": { ...WRAPPER, valued: "c n" },
  stdbuf: { ...WRAPPER, valued: "i o e" },
  "xvfb-run": { ...WRAPPER, valued: "n s e f server-args" },
  chroot: { runs: { as: "wrapper", after: 1 }, ...STARTS_SHELL },
  "at batch": STARTS_SHELL,
  "gosu su-exec taskset": { runs: { as: "wrapper", after: 1 } },
  "unshare nsenter setsid tini dumb-init systemd-run": { runs: { as: "tool" }, valued: "t p target unit property" },
  "parallel watch": { flagsFirst: true, valued: "j n jobs", output: "unbounded" },
  "nohup chronic unbuffer busybox fakeroot eatmydata caffeinate": WRAPPER,
  "su runuser": {
    valued: "c s u g command shell user",
    text: ["-c", "--command"],
    cases: [{ without: "c command u user", ...STARTS_SHELL }],
  },
  flock: {
    valued: "w E c timeout wait conflict-exit-code command",
    text: ["-c", "--command"],
    runs: { as: "tool", after: 1 },
    output: "none",
    cases: [{ flag: "n nb nonblock", benign: benign("another process holds the lock") }],
  },
  script: {
    valued: "c command",
    text: ["-c", "--command"],
    cases: [
      {
        flag: "c command",
        without: "e return",
        hides: { kind: "inner-command", when: "its command fails", advice: "Add `-e` (`--return`).", flag: "-e" },
      },
    ],
  },
  "dialog whiptail zenity confirm": question("the user declines", 1, 255),
  gum: { sub: { "confirm choose input filter": question("the user declines", 1, 130) } },
};
