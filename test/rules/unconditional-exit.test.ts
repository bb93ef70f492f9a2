import { ruleTable } from "./table.js";

ruleTable("unconditional-exit", {
  valid: [
    "make || { echo failed; exit 1; }; echo done",
    "make || exit 1; echo done",
    "make && echo built && exit 0; exit 1",
    'make || echo "not built"; exit 0',
    "make && echo built || exit 1",
    'die() { [ -n "$QUIET" ] || echo "$*" >&2; exit 1; }; make || die failed',
    'if ! make; then cat log || echo "no log"; exit 1; fi',
    "trap 'rm x || echo \"left over\"; exit 1' INT; make",
    "make || ./repair && exit 0; exit 1",
    '[ -n "$QUIET" ] || echo "no match"\nexit 1',
    'case $1 in -h) man app || echo "no manual"; exit 2 ;; esac',
    '[ -n "$QUIET" ] || echo "no match"; exit 1',
    "make && echo yes && exit 0 || echo no && exit 1",
  ],
  invalid: {
    either: [
      { code: "make || echo failed; «exit 1»\necho done", fix: "make || { echo failed; exit 1; }\necho done" },
      { code: "make || echo failed && «exit 1»\necho done", fix: "make || { echo failed && exit 1; }\necho done" },
      { code: "make || echo failed >&2 && «exit 2»", fix: "make || { echo failed >&2 && exit 2; }" },
      {
        code: "f() { make || echo failed; «return 1»; echo done; }; f",
        fix: "f() { make || { echo failed; return 1; }; echo done; }; f",
      },
      {
        code: "f() { make || echo failed && «return 1»; }; f",
        fix: "f() { make || { echo failed && return 1; }; }; f",
      },
      {
        code: '[ -f conf ] || echo "no conf" && «exit 1»\necho done',
        fix: '[ -f conf ] || { echo "no conf" && exit 1; }\necho done',
      },
      {
        code: "[[ -f conf ]] || printf 'no conf' >&2; «exit 1»\necho done",
        fix: "[[ -f conf ]] || { printf 'no conf' >&2; exit 1; }\necho done",
      },
      {
        code: '(($# > 0)) || echo "usage: $0 FILE"; «exit 64»\necho done',
        fix: '(($# > 0)) || { echo "usage: $0 FILE"; exit 64; }\necho done',
      },
      {
        code: 'command -v jq >/dev/null 2>&1 || echo "need jq" && «exit 1»\necho done',
        fix: 'command -v jq >/dev/null 2>&1 || { echo "need jq" && exit 1; }\necho done',
      },
      {
        code: "sudo make || echo failed && rm -f out && «exit 1»\necho done",
        fix: "sudo make || { echo failed && rm -f out && exit 1; }\necho done",
      },
      {
        code: "make && make check || echo failed && «exit 1»\necho done",
        fix: "make && make check || { echo failed && exit 1; }\necho done",
      },
      {
        code: "make \\\n  || echo failed \\\n  && «exit 1»\necho done",
        fix: "make \\\n  || { echo failed \\\n  && exit 1; }\necho done",
      },
      {
        code: "make ||\n  echo failed &&\n  «exit 1» # give up\necho done",
        fix: "make ||\n  { echo failed &&\n  exit 1; } # give up\necho done",
      },
      { code: "make || echo failed && «false»", fix: "make || { echo failed && false; }" },
      {
        code: "make || echo failed && «exit»\necho done",
        suggestions: ["make || { echo failed && exit; }\necho done"],
      },
      {
        code: 'make || echo failed; echo "see the log"; «exit 1»\necho done',
        fix: 'make || { echo failed; echo "see the log"; exit 1; }\necho done',
      },
      {
        code: "make || echo failed | tee -a log && «exit 1»\necho done",
        fix: "make || { echo failed | tee -a log && exit 1; }\necho done",
      },
      {
        code: "make || { echo failed; } && «exit 1»\necho done",
        fix: "make || { { echo failed; } && exit 1; }\necho done",
      },
      { code: "make || (echo failed) && «exit 1»\necho done", fix: "make || { (echo failed) && exit 1; }\necho done" },
      {
        code: 'log() { echo "$*" >&2; }; make || log failed && «exit 1»\necho done',
        fix: 'log() { echo "$*" >&2; }; make || { log failed && exit 1; }\necho done',
      },
      {
        code: ". ./lib.sh; make || warn failed; «exit 1»\necho done",
        files: { "lib.sh": 'warn() { echo "$*" >&2; }' },
        fix: ". ./lib.sh; make || { warn failed; exit 1; }\necho done",
      },
      {
        code: "die() { exit 1; }; make || echo failed && «die»\necho done",
        fix: "die() { exit 1; }; make || { echo failed && die; }\necho done",
      },
      {
        code: 'for d in a b; do make "$d" || echo failed && «exit 1»; done',
        fix: 'for d in a b; do make "$d" || { echo failed && exit 1; }; done',
      },
      {
        code: "make || echo failed\n«exit 1»\necho done",
        suggestions: ["make || { echo failed\nexit 1; }\necho done"],
      },
      "make <<EOF || echo failed && «exit 1»\nx\nEOF\necho done",
      { code: "sh -c 'make || echo failed && «exit 1»'", fix: "sh -c 'make || { echo failed && exit 1; }'" },
      {
        code: "#!/bin/sh\nmake || echo failed; «exit 1»\necho done",
        fix: "#!/bin/sh\nmake || { echo failed; exit 1; }\necho done",
      },
      {
        code: "#!/bin/zsh\nmake || print failed && «exit 1»\necho done",
        fix: "#!/bin/zsh\nmake || { print failed && exit 1; }\necho done",
      },
      {
        code: "make && echo ok || echo failed; «exit 1»\necho done",
        fix: "make && echo ok || { echo failed; exit 1; }\necho done",
      },
    ],
  },
});
