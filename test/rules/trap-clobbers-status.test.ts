import { ruleTable } from "./table.js";

ruleTable("trap-clobbers-status", {
  valid: [
    "set -e; finish() { rm -rf tmp; exit \"${1:-0}\"; }; trap 'finish $?' EXIT; make",
    "trap 'rm -f tmp' EXIT; make",
    "trap 'rm -f tmp; exit' EXIT; make",
    "#!/bin/sh\ncleanup() { rm -f tmp; exit; }; trap cleanup EXIT; make",
    "trap 'rc=$?; rm -f tmp; exit $rc' EXIT; make",
    "trap 'exit $?' ERR; make",
    'trap "rc=\\$?; rm -f tmp; exit \\$rc" EXIT; make',
    'cleanup() { local rc=$?; rm -f tmp; exit "$rc"; }; trap cleanup EXIT; make',
    "cleanup() { rm -f tmp; exit \"$1\"; }; trap 'cleanup $?' EXIT; make",
    "trap 'rm -f tmp; exit 1' ERR INT; make",
    "trap 'echo stopping; exit 0' TERM; make",
    "trap 'if [ $? -eq 0 ]; then exit 0; else exit 1; fi' EXIT; make",
    "trap '' INT; trap - EXIT; make",
    "set -e; ./serve & trap 'kill $! 2>/dev/null || true' EXIT; make",
    "./serve & trap 'kill $! 2>/dev/null' EXIT; make",
    "trap 'trap \"\" TERM; kill 0' EXIT; make",
    "set -e; trap exit INT TERM; trap 'kill 0' EXIT; make & wait $!",
    "set -e; trap 'rc=$?; trap - EXIT; rm -rf tmp; exit $rc' EXIT INT TERM; make",
    "trap 'echo failed; exit 1' EXIT; make; trap - EXIT",
  ],
  invalid: {
    late: [
      { code: "trap 'rm -f tmp; «exit $?»' EXIT; make", fix: "trap 'rc=$?; rm -f tmp; exit \"$rc\"' EXIT; make" },
      { code: "trap 'echo bye; «exit \"${?}\"»' 0; make", fix: "trap 'rc=$?; echo bye; exit \"$rc\"' 0; make" },
      'trap "rm -f tmp; «exit \\$?»" EXIT; make',
      {
        code: "cleanup() {\n  sudo rm -f tmp\n  «exit $?»\n}\ntrap cleanup EXIT INT\nmake",
        fix: 'cleanup() {\n  local rc=$?\n  sudo rm -f tmp\n  exit "$rc"\n}\ntrap cleanup EXIT INT\nmake',
      },
      {
        code: "#!/bin/sh\ncleanup() { rm -f tmp; «exit $?»; }; trap cleanup EXIT; make",
        fix: '#!/bin/sh\ncleanup() { rc=$?; rm -f tmp; exit "$rc"; }; trap cleanup EXIT; make',
      },
      {
        code: "trap 'echo failed; «exit»' ERR; make; echo done",
        fix: "trap 'rc=$?; echo failed; exit \"$rc\"' ERR; make; echo done",
      },
      {
        code: "trap 'echo failed; «exit $?»' ERR; make; echo done",
        fix: "trap 'rc=$?; echo failed; exit \"$rc\"' ERR; make; echo done",
      },
      "trap 'echo stopped; «exit $?»' INT; make",
      {
        code: "#!/bin/zsh\ntrap 'rm -f tmp; «exit»' EXIT; make",
        fix: "#!/bin/zsh\ntrap 'rc=$?; rm -f tmp; exit \"$rc\"' EXIT; make",
      },
      {
        code: "#!/bin/ksh\ntrap 'rm -f tmp; «exit»' EXIT; make",
        fix: "#!/bin/ksh\ntrap 'rc=$?; rm -f tmp; exit \"$rc\"' EXIT; make",
      },
      {
        code: "trap 'rm -f tmp; «exit $?»' EXIT; git commit -m x",
        suggestions: ["trap 'rc=$?; rm -f tmp; exit \"$rc\"' EXIT; git commit -m x"],
      },
    ],
    forcesZero: [
      {
        code: "trap 'rm -f tmp; «exit 0»' EXIT; make",
        suggestions: ["trap 'rc=$?; rm -f tmp; exit \"$rc\"' EXIT; make"],
      },
      {
        code: "set -e\ncleanup() {\n  rm -f tmp\n  «exit 0»\n}\ntrap cleanup EXIT\nmake",
        suggestions: ['set -e\ncleanup() {\n  local rc=$?\n  rm -f tmp\n  exit "$rc"\n}\ntrap cleanup EXIT\nmake'],
      },
      '#!/bin/sh\ntrap "rm -f tmp; «exit 0»" 0 2 15; make',
      {
        code: "trap 'echo oops; «exit 0»' ERR; make",
        suggestions: ["trap 'rc=$?; echo oops; exit \"$rc\"' ERR; make"],
      },
      {
        code: 'set -e; finish() { rm -rf tmp; «exit "${1:-0}"»; }; trap finish EXIT; make',
        fix: "set -e; finish() { rm -rf tmp; exit \"${1:-0}\"; }; trap 'finish $?' EXIT; make",
      },
    ],
    ignoresStatus: [
      {
        code: "set -e; finish() { if [ -f report ]; then exit 1; fi; «exit 0»; }; trap finish EXIT; make",
        suggestions: [
          'set -e; finish() { local rc=$?; if [ -f report ]; then exit 1; fi; exit "$rc"; }; trap finish EXIT; make',
        ],
      },
    ],
    early: [
      { code: 'trap "exit «$?»" EXIT; make', suggestions: ['trap "exit \\$?" EXIT; make'] },
      {
        code: 'cleanup() { exit "$1"; }; trap "cleanup «${?}»" EXIT; make',
        suggestions: ['cleanup() { exit "$1"; }; trap "cleanup \\${?}" EXIT; make'],
      },
    ],
    failsGoodRun: [
      {
        code: "set -e; ./serve & trap '«kill $! 2>/dev/null»' EXIT; make",
        fix: "set -e; ./serve & trap 'kill $! 2>/dev/null || true' EXIT; make",
      },
      {
        code: "set -e; cleanup() { «kill $(jobs -p)»; rm -f tmp; }; trap cleanup EXIT; make",
        fix: "set -e; cleanup() { kill $(jobs -p) || true; rm -f tmp; }; trap cleanup EXIT; make",
      },
    ],
    killsItself: [
      { code: "trap '«kill 0»' EXIT; make", suggestions: ["trap 'kill $(jobs -p) 2>/dev/null || true' EXIT; make"] },
      'trap "«kill -TERM 0»" EXIT; make',
      {
        code: "trap '«kill -- -$$»' EXIT; make",
        suggestions: ["trap 'kill $(jobs -p) 2>/dev/null || true' EXIT; make"],
      },
    ],
    forcesFailure: [
      { code: "trap 'rm -f a; «exit 1»' EXIT; make", suggestions: ["trap 'rc=$?; rm -f a; exit \"$rc\"' EXIT; make"] },
    ],
  },
});
