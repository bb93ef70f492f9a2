import { ruleTable } from "./table.js";

ruleTable("masked-substitution", {
  valid: [
    'set -e; out=$(make); echo "$out"',
    'set -e; f() { local out; out=$(make); echo "$out"; }; f',
    'export out=$(make); echo "$out"',
    'set -e; readonly here=$(dirname "$0")',
    "set -e; export now=$(date +%s)",
    "set -e; export root=$(cd .. && pwd)",
    'set -e; readonly here="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"',
    "set -e; export out=$(make || true)",
    "set -e; export out=$(make 2>/dev/null)",
    'set -e; export out=$(make); [ -n "$out" ] || exit 1',
    "set -e; export out=${out:-$(make)}",
    'set -e; echo "$(make)"',
    'set -e; eval "$(ssh-agent -s)"',
    'set -e; eval "$(pyenv init -)"',
    'set -e; for n in $(seq 3); do echo "$n"; done',
    'set -e; while read -r f; do echo "$f"; done < <(find . -type f)',
    "set -e; mapfile -t a < <(python3 list.py); wait $!",
    { code: '@test "x" {\n  local out=$(make)\n  echo "$out" | grep -q built\n}', file: "main.bats" },
    'set -e; export out=$(project_version); echo "$out"',
  ],
  invalid: {
    declaration: [
      { code: 'set -e\nexport out=«$(make)»\necho "$out"', fix: 'set -e\nexport out\nout=$(make)\necho "$out"' },
      { code: 'set -e; readonly out=«$(make)»; echo "$out"', fix: 'set -e; out=$(make); readonly out; echo "$out"' },
      {
        code: 'set -e\nf() {\n  local out="«$(make)»"\n  echo "$out"\n}\nf',
        fix: 'set -e\nf() {\n  local out\n  out="$(make)"\n  echo "$out"\n}\nf',
      },
      {
        code: 'set -e; f() { local -r out=«$(make)»; echo "$out"; }; f',
        fix: 'set -e; f() { local out; out=$(make); readonly out; echo "$out"; }; f',
      },
      { code: 'set -e; declare -x out=«`make`»; echo "$out"', fix: 'set -e; declare -x out; out=`make`; echo "$out"' },
      'set -e; declare -a out=(«$(make)»); echo "$out"',
      {
        code: 'set -e; typeset out=«$(sudo env A=1 make)»; echo "$out"',
        fix: 'set -e; typeset out; out=$(sudo env A=1 make); echo "$out"',
      },
      "set -e; export PATH=«$(make bindir)»:$PATH",
      'set -e; export a=1 out=«$(make)»; echo "$out"',
      {
        code: 'set -e; export out=«$(make)» # keep\necho "$out"',
        fix: 'set -e; export out; out=$(make) # keep\necho "$out"',
      },
      {
        code: 'set -e; export out=«$(make \\\n  all)»; echo "$out"',
        fix: 'set -e; export out; out=$(make \\\n  all); echo "$out"',
      },
      'set -e; [ -d src ] && export out=«$(make)»; echo "$out"',
      {
        code: 'set -eo pipefail; export out=«$(make | tail -n 1)»; echo "$out"',
        suggestions: ['set -eo pipefail; export out; out=$(make | tail -n 1); echo "$out"'],
      },
      {
        code: 'f() { local out=«$(make)» || return; echo "$out"; }; f',
        fix: 'f() { local out; out=$(make) || return; echo "$out"; }; f',
      },
      {
        code: 'f() { local out=«$(make)»; if [ $? -ne 0 ]; then return 1; fi; echo "$out"; }; f',
        fix: 'f() { local out; out=$(make); if [ $? -ne 0 ]; then return 1; fi; echo "$out"; }; f',
      },
      {
        code: 'f() { local out=«$(make)»; local rc=$?; echo "$out"; return "$rc"; }; f',
        fix: 'f() { local out; out=$(make); local rc=$?; echo "$out"; return "$rc"; }; f',
      },
      {
        code: 'f() { local out=«$(make)» && echo "$out"; }; f',
        fix: 'f() { local out; out=$(make) && echo "$out"; }; f',
      },
      "if ! export out=«$(make)»; then exit 1; fi",
      {
        code: 'f() { if local out=«$(make)»; then echo "$out"; fi; }; f',
        fix: 'f() { if local out; out=$(make); then echo "$out"; fi; }; f',
      },
      {
        code: "set -e; . ./lib.sh; export out=«$(build)»",
        files: { "lib.sh": "build() { make; }" },
        fix: "set -e; . ./lib.sh; export out; out=$(build)",
      },
      { code: "#!/bin/sh\nset -e; export out=«$(make)»", fix: "#!/bin/sh\nset -e; export out; out=$(make)" },
      {
        code: '#!/bin/zsh\nset -e; f() { local out=«$(make)»; echo "$out"; }; f',
        fix: '#!/bin/zsh\nset -e; f() { local out=; out=$(make); echo "$out"; }; f',
      },
      { code: "#!/bin/ksh\nset -e; typeset out=«$(make)»", fix: "#!/bin/ksh\nset -e; typeset out; out=$(make)" },
      {
        code: "bash -ec 'export out=«$(make)»; echo \"$out\"'",
        fix: "bash -ec 'export out; out=$(make); echo \"$out\"'",
      },
      {
        code: 'export out=«$(make)»; echo "$out"',
        preset: "strict",
        suggestions: ['export out\nout=$(make); echo "$out"'],
      },
      {
        code: "set -e; f() { local PATH=«$(make path)»; echo; }; f",
        suggestions: ["set -e; f() { local PATH; PATH=$(make path); echo; }; f"],
      },
      "set -e; f() { local n=«$(make $((n + 1)))»; echo; }; f",
      {
        code: "#!/bin/zsh\nset -e; f() { for i in 1 2; do local a=«$(make)»; echo $a; done; }; f",
        fix: "#!/bin/zsh\nset -e; f() { for i in 1 2; do local a=; a=$(make); echo $a; done; }; f",
      },
    ],
    other: [
      'set -e; eval "«$(python3 settings.py)»"',
      'eval "«$(python3 settings.py)»" || exit 1',
      'set -e; for h in «$(python3 hosts.py)»; do echo "$h"; done',
      'set -e; while read -r h; do echo "$h"; done < «<(python3 hosts.py)»',
      "set -e; mapfile -t hosts < «<(python3 hosts.py)»",
      { code: 'echo "«$(make)»"', preset: "strict" },
      { code: "diff «<(make)» expected", preset: "strict" },
      'eval set -- "«$(getopt ab "$@")»" || exit 1',
    ],
  },
});
