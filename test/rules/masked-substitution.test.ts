import { ruleTable } from "./table.js";

ruleTable("masked-substitution", {
  valid: [
    'set -e; out=$(make); echo "$out"',
    'set -e; f() { local out; out=$(make); echo "$out"; }; f',
    'set -e; readonly here=$(dirname "$0")',
    "set -e; export now=$(date +%s)",
    "set -e; export root=$(cd .. && pwd)",
    'set -e; readonly here="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"',
    "set -e; export out=$(make || true)",
    'set -e; echo "$(make)"',
    'set -e; for n in $(seq 3); do echo "$n"; done',
    'set -e; while read -r f; do echo "$f"; done < <(find . -type f)',
    "set -e; mapfile -t a < <(python3 list.py); wait $!",
  ],
  invalid: {
    declaration: [
      { code: 'set -e\nexport out=«$(make)»\necho "$out"', fix: 'set -e\nout=$(make)\nexport out\necho "$out"' },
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
        fix: 'set -e; out=$(make); export out # keep\necho "$out"',
      },
      {
        code: 'set -e; export out=«$(make \\\n  all)»; echo "$out"',
        fix: 'set -e; out=$(make \\\n  all); export out; echo "$out"',
      },
      'set -e; [ -d src ] && export out=«$(make)»; echo "$out"',
      {
        code: 'set -eo pipefail; export out=«$(make | tail -n 1)»; echo "$out"',
        fix: 'set -eo pipefail; out=$(make | tail -n 1); export out; echo "$out"',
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
        fix: "bash -ec 'out=$(make); export out; echo \"$out\"'",
      },
      { code: 'export out=«$(make)»; echo "$out"', suggestions: ['out=$(make) || exit; export out; echo "$out"'] },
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
    code: [
      {
        code: 'set -e; eval "«$(python3 settings.py)»"',
        suggestions: ['set -e; code=$(python3 settings.py); eval "$code"'],
      },
      {
        code: 'eval "«$(python3 settings.py)»" || exit 1',
        suggestions: ['code=$(python3 settings.py) && eval "$code" || exit 1'],
      },
      {
        code: 'eval set -- "«$(getopt ab "$@")»" || exit 1',
        suggestions: ['code=$(getopt ab "$@") && eval set -- "$code" || exit 1'],
      },
      { code: "set -e; . «<(./settings)»", suggestions: ['set -e; code=$(./settings); eval "$code"'] },
    ],
    list: [
      {
        code: 'set -e; for h in «$(python3 hosts.py)»; do echo "$h"; done',
        suggestions: ['set -e; items=$(python3 hosts.py); for h in $items; do echo "$h"; done'],
      },
      {
        code: 'set -e; while read -r h; do echo "$h"; done < «<(python3 hosts.py)»',
        suggestions: [
          'set -e; while read -r h; do echo "$h"; done < <(python3 hosts.py); wait "$!"',
          'set -e; lines=$(python3 hosts.py); while read -r h; do echo "$h"; done <<<"$lines"',
        ],
      },
      {
        code: "set -e; mapfile -t hosts < «<(python3 hosts.py)»",
        suggestions: [
          'set -e; mapfile -t hosts < <(python3 hosts.py); wait "$!"',
          'set -e; lines=$(python3 hosts.py); mapfile -t hosts <<<"$lines"',
        ],
      },
    ],
    argument: [
      { code: "diff «<(make)» expected", suggestions: ['diff <(make) expected\nwait "$!" || exit'] },
      { code: 'echo "«$(make)»" >out', suggestions: ['output=$(make) || exit\necho "$output" >out'] },
    ],
  },
});
