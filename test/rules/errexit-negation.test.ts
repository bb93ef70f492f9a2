import { ruleTable } from "./table.js";

ruleTable("errexit-negation", {
  valid: [
    "! grep -q x conf; echo done",
    "set -e; ! grep -q x conf",
    "set -e; f() { ! grep -q x conf; }; f; echo done",
    "set -e; (! grep -q x conf); echo done",
    "set -e; ! grep -q x conf || exit 1; echo done",
    "set -e; if ! grep -q x conf; then exit 1; fi",
    "set -e; [ ! -f x ]; echo done",
    "set -e; ! rm tmp; echo done",
    "set -e; ! read -r -d '' text <<<x; echo \"$text\"",
    'set -e; ! getopt --test; [ "${PIPESTATUS[0]}" -eq 4 ]',
    { code: '@test "x" {\n  make\n  ! ./convert bad\n}', file: "main.bats" },
    { code: '@test "x" {\n  run ! ./convert bad\n  make\n}', file: "main.bats" },
    'set -e; ! ./probe 2>/dev/null; rc=$?; exit "$rc"',
    "set -e; ! git branch -D old; echo done",
  ],
  invalid: {
    ignored: [
      { code: "set -e; «! grep -q x conf»; echo done", fix: "set -e; ! grep -q x conf || exit 1; echo done" },
      { code: "set -e\n«! [ -f x ]» # gone\necho done", fix: "set -e\n! [ -f x ] || exit 1 # gone\necho done" },
      { code: "set -e; «! [[ -f x ]]»; echo done", fix: "set -e; ! [[ -f x ]] || exit 1; echo done" },
      { code: "set -e; «! test -f x»; echo done", fix: "set -e; ! test -f x || exit 1; echo done" },
      {
        code: "set -e; «! sudo LC_ALL=C grep x conf >/dev/null»; echo done",
        fix: "set -e; ! sudo LC_ALL=C grep x conf >/dev/null || exit 1; echo done",
      },
      {
        code: "set -e; «! ./report | grep -q x»; echo done",
        fix: "set -e; ! ./report | grep -q x || exit 1; echo done",
      },
      { code: "set -e; «! cmp a \\\n  b»; echo done", fix: "set -e; ! cmp a \\\n  b || exit 1; echo done" },
      {
        code: "set -e; «! grep x <<EOF»\nx\nEOF\necho done",
        fix: "set -e; ! grep x <<EOF || exit 1\nx\nEOF\necho done",
      },
      {
        code: 'set -e; for f in a b; do «! grep -q x "$f"»; done',
        fix: 'set -e; for f in a b; do ! grep -q x "$f" || exit 1; done',
      },
      {
        code: "set -e; f() { «! grep -q x conf»; echo done; }; f",
        fix: "set -e; f() { ! grep -q x conf || false; echo done; }; f",
      },
      {
        code: "set -e; case $1 in a) «! grep -q x conf» ;; esac; echo done",
        fix: "set -e; case $1 in a) ! grep -q x conf || exit 1 ;; esac; echo done",
      },
      {
        code: "#!/bin/sh\nset -e; «! grep -q x conf»; echo done",
        fix: "#!/bin/sh\nset -e; ! grep -q x conf || exit 1; echo done",
      },
      { code: "sh -ec '«! grep -q x conf»; echo done'", fix: "sh -ec '! grep -q x conf || false; echo done'" },
      {
        code: '@test "x" {\n  «! ./convert bad»\n  make\n}',
        file: "main.bats",
        fix: '@test "x" {\n  ! ./convert bad || false\n  make\n}',
      },
      {
        code: "#!/bin/bash\nset -e; «! ./convert bad»; echo done",
        file: "tests/convert.sh",
        suggestions: ["#!/bin/bash\nset -e; ! ./convert bad || exit 1; echo done"],
      },
      { code: "set -e; «! may_fail»; echo done", suggestions: ["set -e; ! may_fail || exit 1; echo done"] },
      { code: "set -e; «! ./convert bad»; echo done", suggestions: ["set -e; ! ./convert bad || exit 1; echo done"] },
    ],
  },
});
