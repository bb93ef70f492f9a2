import { ruleTable } from "./table.js";

ruleTable("discarded-test", {
  valid: [
    "set -e; [ -f a ]; make",
    "[ -f a ] || exit 1; make",
    "[ -f a ]",
    "f() { [ -f a ]; }; f || exit 1",
    "f() { [ -f a ]; return; }; f || exit 1",
    '[ -f a ]; echo "status $?"',
    '[ -f a ]; missing=$?; exit "$missing"',
    "trap 'exit 1' ERR; [ -f a ]; make",
    '[[ $1 =~ ^v(.*) ]]; echo "${BASH_REMATCH[1]}"',
    '((n = 1)); ((n++)); ((n <<= 1)); echo "$n"',
    '((n > 9 && (n = 9))); echo "$n"',
    '[ "${name:=app}" ]; make',
    '[ "${name:?}" ]; make',
    { code: "[ -f a ]; make", file: "lib.sh" },
    { code: '@test "x" {\n  [ -f a ]\n  make\n}', file: "main.bats" },
    "[ -f a ]; check exists",
    "check() { if [ $? -eq 0 ]; then echo ok; else echo no; fi; }; [ -f a ]; check",
    "tail -f log | grep -q ready; make",
    "grep x f; make",
    "set -e; f() { [ -f a ]; [ -f b ]; }; f; if f; then make; fi",
  ],
  invalid: {
    discarded: [
      { code: "«[ -f a ]»\nmake", suggestions: ["[ -f a ] || exit 1\nmake"] },
      { code: "«[[ $1 == a ]]»; make", suggestions: ["[[ $1 == a ]] || exit 1; make"] },
      { code: "«test -f a»; make", suggestions: ["test -f a || exit 1; make"] },
      { code: "«(($# > 0))»; make", suggestions: ["(($# > 0)) || exit 1; make"] },
      { code: '«[ "$(id -u)" -eq 0 ]»; make', suggestions: ['[ "$(id -u)" -eq 0 ] || exit 1; make'] },
      { code: "«! [ -f a ]»; make", suggestions: ["! [ -f a ] || exit 1; make"] },
      { code: "«[ -f a ] && [ -f b ]»; make", suggestions: ["[ -f a ] && [ -f b ] || exit 1; make"] },
      { code: "make; «[ $? -eq 0 ]»; echo done", suggestions: ["make; [ $? -eq 0 ] || exit 1; echo done"] },
      {
        code: 'f() { «[ -n "$1" ]»; [ -d "$1" ]; }; f a || exit 1',
        suggestions: ['f() { [ -n "$1" ] || return 1; [ -d "$1" ]; }; f a || exit 1'],
      },
      {
        code: "if «[ -f a ]»; [ -f b ]; then make; fi",
        suggestions: ["if [ -f a ] || exit 1; [ -f b ]; then make; fi"],
      },
      { code: "#!/bin/sh\n«[ -f a ]»; make", suggestions: ["#!/bin/sh\n[ -f a ] || exit 1; make"] },
      { code: "sh -c '«[ -f a ]»; make'", suggestions: ["sh -c '[ -f a ] || exit 1; make'"] },
    ],
  },
});
