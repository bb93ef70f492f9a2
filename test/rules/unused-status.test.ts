import { ruleTable } from "./table.js";

ruleTable("unused-status", {
  valid: [
    'make; rc=$?; exit "$rc"',
    'make; rc=$?; echo "status ${rc}"',
    "make; rc=$?; ((rc == 0))",
    "make; export rc=$?; ./report",
    'make; rc=$?; make check; rc=$((rc + $?)); exit "$rc"',
    'rc=0; make a || rc=$?; make b || rc=$?; exit "$rc"',
    'if [ -f a ]; then make a; rc=$?; else make b; rc=$?; fi; exit "$rc"',
    "trap 'exit \"$rc\"' EXIT; make; rc=$?",
    'report() { echo "$rc"; }; make a; rc=$?; report; make b; rc=$?; report',
    'for n in 1 2; do make; rc=$?; [ "$rc" -eq 0 ] && break; done; exit "$rc"',
    "set -e; make || ignored=$?; echo done",
    'make; rc=$?; . "$LIB/report.sh"',
    { code: ". ./lib.sh; make; rc=$?; report", files: { "lib.sh": 'report() { echo "$rc"; }' } },
    { code: "build() { make; last_status=$?; }", file: "lib.sh" },
    "return 1 2>/dev/null || exit 1",
    'make || failed=1; exit "${failed:-0}"',
  ],
  invalid: {
    replaced: [
      'make a; «rc=$?»; make b; rc=$?; exit "$rc"',
      'make a\n«rc="${?}"»\nrc=0\nexit "$rc"',
      'sudo make a || «rc=$?»; make b; rc=$?; exit "$rc"',
      'f() { make a; local «rc=$?»; make b; rc=$?; return "$rc"; }; f',
      'make a | tee log; «rc=${PIPESTATUS[0]}»; make b; rc=$?; exit "$rc"',
    ],
    unread: [
      "make; «rc=$?»; echo done",
      "f() { make; local «rc=$?»; rm -f tmp; }; f",
      'make; «result=$?»; exit "$reslut"',
      "#!/bin/sh\nmake; «rc=$?»; exit 0",
      "make || «failed=1»; echo done",
    ],
    repeated: [
      'for d in a b; do make "$d"; «rc=$?»; done; exit "$rc"',
      'while read -r d; do make "$d"; «rc=$?»; done <list; exit "$rc"',
    ],
    afterReturn: [
      "f() { make a; a=$?; make b; b=$?; return $a || «$b»; }; f",
      'make a; a=$?; make b; b=$?; exit "$a" || «"$b"»',
    ],
  },
});
