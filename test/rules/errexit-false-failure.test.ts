import { ruleTable } from "./table.js";

ruleTable("errexit-false-failure", {
  valid: [
    'set -e; n=$1; let "n -= $2 + 1"; echo "$n"',
    "set -e; f() { [ -f a ] || return; make; }; f; f || echo none",
    'n=0; ((n++)); echo "$n"',
    'set -e; n=0; ((++n)); echo "$n"',
    'set -e; n=0; ((n += 1)); echo "$n"',
    'set -e; n=1; ((n++)); echo "$n"',
    'set -e; n=0; n=$((n + 1)); ((n++)); echo "$n"',
    "set -e; n=0; ((n++)) || true",
    "set -e; n=0; : $((n++))",
    "set -e; n=0; if ((n++)); then echo again; fi",
    'set -e; for ((n = 0; n < 3; n++)); do echo "$n"; done',
    'set -e; n=$1; ((n++)); echo "$n"',
    "set -e; n=0; if ((n > 0)); then ((n++)); fi",
    '#!/bin/ksh\nset -e; n=0; ((n++)); echo "$n"',
    "set -e; read -r -d '' text <<<x || true",
    "set -e; read -r -d '' name < <(find . -print0)",
    "set -e; while read -r -d '' name; do echo \"$name\"; done <list",
    "set -e; read -r line <<<x",
    'set -e; if read -t 5 answer; then echo "$answer"; fi',
    "set -e; n=$(grep -c x conf || true)",
    "set -e; n=$(grep x conf | wc -l)",
    'set -e; f() { local n=$(grep -c x conf); echo "$n"; }; f',
    'set -e; f() { if [ -d env ]; then echo "already set up"; return 1; fi; }; f || true',
    'set -e; make & pid=$!; kill "$pid" || true; wait "$pid" || true',
    "set -e; f() { . ./tools.sh || return; make; }; f; make",
  ],
  invalid: {
    increment: [
      { code: 'set -e\nn=0\n«((n++))»\necho "$n"', fix: 'set -e\nn=0\nn=$((n + 1))\necho "$n"' },
      { code: 'set -e; n=0; «(( n++ ))»; echo "$n"', fix: 'set -e; n=0; n=$((n + 1)); echo "$n"' },
      { code: 'set -e; n=0; «let n++»; echo "$n"', fix: 'set -e; n=0; n=$((n + 1)); echo "$n"' },
      { code: 'set -e; n=0; «let "n++"»; echo "$n"', fix: 'set -e; n=0; n=$((n + 1)); echo "$n"' },
      { code: 'set -e; «((count++))»; echo "$count"', fix: 'set -e; count=$((count + 1)); echo "$count"' },
      {
        code: "set -e; declare -i n=0; for f in *; do «((n++))»; done",
        fix: "set -e; declare -i n=0; for f in *; do n=$((n + 1)); done",
      },
      {
        code: 'set -e; n=0; [ -f x ] && «((n++))»; echo "$n"',
        fix: 'set -e; n=0; [ -f x ] && n=$((n + 1)); echo "$n"',
      },
      { code: 'set -e; n=0; make || «((n++))»; echo "$n"', fix: 'set -e; n=0; make || n=$((n + 1)); echo "$n"' },
      {
        code: "set -e; n=0; pass() { echo ok; «((n++))»; }; pass",
        fix: "set -e; n=0; pass() { echo ok; n=$((n + 1)); }; pass",
      },
      {
        code: 'set -e; f() { local n=0; «((n++))»; echo "$n"; }; f',
        fix: 'set -e; f() { local n=0; n=$((n + 1)); echo "$n"; }; f',
      },
      {
        code: 'set -e; n=0; «((n++)) 2>/dev/null»; echo "$n"',
        fix: 'set -e; n=0; ((n++)) 2>/dev/null || true; echo "$n"',
      },
      {
        code: "set -e; declare -A seen; «((seen[$1]++))»; echo done",
        fix: "set -e; declare -A seen; ((seen[$1]++)) || true; echo done",
      },
      {
        code: "trap 'exit 1' ERR; n=0; «((n++))»; echo \"$n\"",
        fix: "trap 'exit 1' ERR; n=0; n=$((n + 1)); echo \"$n\"",
      },
      {
        code: '#!/bin/zsh\nset -e; n=0; «((n++))»; echo "$n"',
        fix: '#!/bin/zsh\nset -e; n=0; n=$((n + 1)); echo "$n"',
      },
      {
        code: '. ./lib.sh; n=0; «((n++))»; echo "$n"',
        files: { "lib.sh": "set -e" },
        fix: '. ./lib.sh; n=0; n=$((n + 1)); echo "$n"',
      },
      { code: "bash -ec 'n=0; «((n++))»; echo \"$n\"'", fix: "bash -ec 'n=0; n=$((n + 1)); echo \"$n\"'" },
      {
        code: '#!/bin/ksh\nset -e; n=0; «let n++»; echo "$n"',
        fix: '#!/bin/ksh\nset -e; n=0; n=$((n + 1)); echo "$n"',
      },
      { code: 'set -e; n=0; «let m=1 n++»; echo "$n"', fix: 'set -e; n=0; let m=1 n++ || true; echo "$n"' },
    ],
    zero: [
      { code: 'set -e; «((n = 0))»; echo "$n"', fix: 'set -e; n=0; echo "$n"' },
      { code: 'set -e; «let n=0»; echo "$n"', fix: 'set -e; n=0; echo "$n"' },
      {
        code: 'set -e; n=3; while [ "$n" -gt 0 ]; do «((n -= 1))»; done',
        fix: 'set -e; n=3; while [ "$n" -gt 0 ]; do n=$((n - 1)); done',
      },
    ],
    arithmetic: [
      { code: 'set -e; «((odd = $1 % 2))»; echo "$odd"', fix: 'set -e; odd=$(($1 % 2)); echo "$odd"' },
      { code: 'set -e; n=$1; «((n %= 2))»; echo "$n"', fix: 'set -e; n=$1; n=$((n % 2)); echo "$n"' },
      { code: 'set -e; «((left = $1 - $2))»; echo "$left"', fix: 'set -e; left=$(($1 - $2)); echo "$left"' },
      { code: 'set -e; «((n = ($1 + 1) * $2))»; echo "$n"', fix: 'set -e; n=$((($1 + 1) * $2)); echo "$n"' },
    ],
    always: [
      {
        code: "set -e\n«read -r -d '' text <<EOF»\nx\nEOF\necho \"$text\"",
        fix: "set -e\nread -r -d '' text <<EOF || true\nx\nEOF\necho \"$text\"",
      },
      {
        code: 'set -e; «IFS= read -rd "" text <<<"$1"»; echo "$text"',
        fix: 'set -e; IFS= read -rd "" text <<<"$1" || true; echo "$text"',
      },
      {
        code: 'set -e; «read -r -d $\'\\0\' text <<<"$1"»; echo "$text"',
        fix: 'set -e; read -r -d $\'\\0\' text <<<"$1" || true; echo "$text"',
      },
      {
        code: "set -e; «read -r -d '' text <notes.txt»; echo \"$text\"",
        fix: "set -e; read -r -d '' text <notes.txt || true; echo \"$text\"",
      },
    ],
    count: [
      { code: 'set -e; n=$(«grep -c x conf»); echo "$n"', fix: 'set -e; n=$(grep -c x conf || true); echo "$n"' },
      {
        code: 'set -e; n=`ls | «grep --count x»`; echo "$n"',
        fix: 'set -e; n=`ls | grep --count x || true`; echo "$n"',
      },
      {
        code: 'set -e; n=$(«sudo egrep -ic x conf»); echo "$n"',
        fix: 'set -e; n=$(sudo egrep -ic x conf || true); echo "$n"',
      },
      {
        code: 'set -eo pipefail; n=$(«grep x conf» | wc -l); echo "$n"',
        fix: 'set -eo pipefail; n=$({ grep x conf || [ $? -eq 1 ]; } | wc -l); echo "$n"',
      },
    ],
    expected: [
      {
        code: "set -e; «read -r -d '' text < <(ls)»; echo \"$text\"",
        suggestions: ["set -e; read -r -d '' text < <(ls) || true; echo \"$text\""],
      },
      {
        code: '#!/bin/sh\nset -e; n=$1; while make; do n=$(«expr "$n" - 1»); done',
        suggestions: ['#!/bin/sh\nset -e; n=$1; while make; do n=$(expr "$n" - 1 || [ $? -eq 1 ]); done'],
      },
      {
        code: '#!/bin/sh\nset -e; odd=`«expr $1 % 2»`; echo "$odd"',
        suggestions: ['#!/bin/sh\nset -e; odd=`expr $1 % 2 || [ $? -eq 1 ]`; echo "$odd"'],
      },
      {
        code: 'set -e; «read -t 5 answer»; echo "$answer"',
        suggestions: ['set -e; read -t 5 answer || true; echo "$answer"'],
      },
      {
        code: 'set -e; «read -rt5 -n 1 -p "Go? " answer»; echo "$answer"',
        suggestions: ['set -e; read -rt5 -n 1 -p "Go? " answer || true; echo "$answer"'],
      },
      {
        code: "set -e; «grep -v tmp names >kept»; make",
        suggestions: ["set -e; grep -v tmp names >kept || [ $? -eq 1 ]; make"],
      },
      { code: "set -e; «git commit -m docs»; make", suggestions: ["set -e; git commit -m docs || [ $? -eq 1 ]; make"] },
      { code: 'set -e; «kill "$pid" 2>/dev/null»; make', fix: 'set -e; kill "$pid" 2>/dev/null || true; make' },
    ],
    silenced: [
      { code: "set -e; «./probe 2>/dev/null»; make", suggestions: ["set -e; ./probe 2>/dev/null || true; make"] },
    ],
    skip: [
      {
        code: "set -e; f() { [ -f extra ] || «return»; make extra; }; f; make",
        suggestions: ["set -e; f() { [ -f extra ] || return 0; make extra; }; f; make"],
      },
    ],
    benign: [
      {
        code: 'set -e; f() { if [ -d env ]; then echo "already set up"; «return 1»; fi; make env; }; f; make',
        suggestions: ['set -e; f() { if [ -d env ]; then echo "already set up"; return 0; fi; make env; }; f; make'],
      },
    ],
    noOperands: [
      {
        code: "set -e; «docker rm $(docker ps -aq)»; make",
        suggestions: ["set -e; docker rm $(docker ps -aq) || true; make"],
      },
      {
        code: "set -e; docker ps -aq | «xargs docker rm»; make",
        suggestions: ["set -e; docker ps -aq | xargs docker rm || true; make"],
      },
    ],
    killed: [
      {
        code: 'set -e; make & pid=$!; kill "$pid" || true; «wait "$pid"»; frob',
        suggestions: ['set -e; make & pid=$!; kill "$pid" || true; wait "$pid" || true; frob'],
      },
    ],
  },
});
