import { ruleTable } from "./table.js";

ruleTable("unused-status", {
  valid: [
    'for d in a b; do failed=0; make "$d" || failed=1; echo "$d: $failed"; done; exit "$failed"',
    'for d in a b; do failed=0; make "$d" && break || failed=1; done; exit "$failed"',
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
    reset: [
      {
        code: 'for d in a b; do «failed=0»; make "$d" || failed=1; done; exit "$failed"',
        suggestions: ['for d in a b; do failed=${failed:-0}; make "$d" || failed=1; done; exit "$failed"'],
      },
      {
        code: 'for d in a b; do if make "$d"; then «rc=0»; else rc=1; fi; done; exit "$rc"',
        suggestions: ['for d in a b; do if make "$d"; then rc=${rc:-0}; else rc=1; fi; done; exit "$rc"'],
      },
    ],
    replaced: [
      {
        code: 'make a; «rc=$?»; make b; rc=$?; exit "$rc"',
        suggestions: ['make a; rc=$?; [ "$rc" -eq 0 ] || exit "$rc"; make b; rc=$?; exit "$rc"'],
      },
      {
        code: 'make a\n«rc="${?}"»\nrc=0\nexit "$rc"',
        suggestions: ['make a\nrc="${?}"\n[ "$rc" -eq 0 ] || exit "$rc"\nrc=0\nexit "$rc"'],
      },
      {
        code: 'sudo make a || «rc=$?»; make b; rc=$?; exit "$rc"',
        suggestions: ['sudo make a || rc=$?; [ "${rc:-0}" -eq 0 ] || exit "$rc"; make b; rc=$?; exit "$rc"'],
      },
      {
        code: 'f() { make a; local «rc=$?»; make b; rc=$?; return "$rc"; }; f',
        suggestions: ['f() { make a; local rc=$?; [ "$rc" -eq 0 ] || return "$rc"; make b; rc=$?; return "$rc"; }; f'],
      },
      {
        code: 'make a | tee log; «rc=${PIPESTATUS[0]}»; make b; rc=$?; exit "$rc"',
        suggestions: [
          'make a | tee log; rc=${PIPESTATUS[0]}; [ "$rc" -eq 0 ] || exit "$rc"; make b; rc=$?; exit "$rc"',
        ],
      },
    ],
    unread: [
      { code: "make; «rc=$?»; echo done", suggestions: ['make; rc=$?; [ "$rc" -eq 0 ] || exit "$rc"; echo done'] },
      {
        code: "f() { make; local «rc=$?»; rm -f tmp; }; f",
        suggestions: ['f() { make; local rc=$?; [ "$rc" -eq 0 ] || return "$rc"; rm -f tmp; }; f'],
      },
      {
        code: 'make; «result=$?»; exit "$reslut"',
        suggestions: ['make; result=$?; [ "$result" -eq 0 ] || exit "$result"; exit "$reslut"'],
      },
      {
        code: "#!/bin/sh\nmake; «rc=$?»; exit 0",
        suggestions: ['#!/bin/sh\nmake; rc=$?; [ "$rc" -eq 0 ] || exit "$rc"; exit 0'],
      },
      { code: "make || «failed=1»; echo done", suggestions: ["make || exit 1; echo done"] },
    ],
    repeated: [
      {
        code: 'for d in a b; do make "$d"; «rc=$?»; done; exit "$rc"',
        suggestions: ['for d in a b; do make "$d"; rc=$?; [ "$rc" -eq 0 ] || exit "$rc"; done; exit "$rc"'],
      },
      {
        code: 'while read -r d; do make "$d"; «rc=$?»; done <list; exit "$rc"',
        suggestions: ['while read -r d; do make "$d"; rc=$?; [ "$rc" -eq 0 ] || exit "$rc"; done <list; exit "$rc"'],
      },
    ],
    afterReturn: [
      {
        code: "f() { make a; a=$?; make b; b=$?; return $a || «$b»; }; f",
        suggestions: ["f() { make a; a=$?; make b; b=$?; return $(($a || $b)); }; f"],
      },
      {
        code: 'make a; a=$?; make b; b=$?; exit "$a" || «"$b"»',
        suggestions: ["make a; a=$?; make b; b=$?; exit $(($a || $b))"],
      },
    ],
  },
});
