import { ruleTable } from "./table.js";

ruleTable("pipe-masks-status", {
  valid: [
    { code: "build() { make | tee log || return 1; }; build", file: "lib.sh" },
    'if [ -n "$1" ]; then set -o pipefail; fi; make | tee log || exit 1',
    'f() { make | tee log || return 1; }; if [ -n "$1" ]; then set -o pipefail; fi; f',
    "set -eo pipefail; make | tee log",
    "#!/bin/zsh\nsetopt errexit pipefail; make | tee log",
    "#!/bin/zsh\nset -e; setopt PIPE_FAIL; make | tee log",
    "set -e; shopt -so pipefail; make | tee log",
    "set -e; set +o pipefail; make | tee log",
    "set -e; make | tee log || true",
    "set -e; make | tee log || :",
    'make | tee log; exit "${PIPESTATUS[0]}"',
    'set -e; make | tee log; test "${PIPESTATUS[0]}" -eq 0',
    'set -e; make | tee log; codes=("${PIPESTATUS[@]}"); exit "${codes[0]}"',
    "#!/bin/zsh\nmake | tee log; exit $pipestatus[1]",
    'check() { [ "${PIPESTATUS[0]}" -eq 0 ] || exit 1; }; set -e; make | tee log; check',
    '#!/bin/sh\nset -e; exec 4>&1; rc=$({ { make; echo $? >&3; } | tee log >&4; } 3>&1); exit "$rc"',
    '#!/bin/sh\n{ make; echo $? >status; } | tee log; exit "$(cat status)"',
    "#!/bin/sh\nset -e; { make || touch failed; } | tee log; [ ! -e failed ]",
    "set -e; echo hello | tee log",
    "set -e; printf '%s\\n' a b | sudo tee -a /etc/hosts >/dev/null",
    "set -e; cat <<EOF | tee conf\nx\nEOF",
    "if docker ps | grep -q web; then echo up; fi",
    "set -e; yes | ./install",
    "set -e; ls | wc -l",
    "set -e; (set -o pipefail; make | tee log)",
    "set -e; bash -o pipefail -c 'make | tee log'",
    { code: "set -e; . ./lib.sh; make | tee log", files: { "lib.sh": "set -o pipefail" } },
    "strict() { set -euo pipefail; }; strict; make | tee log",
    "make | tee log || true",
    "set -o pipefail; if [ -f a ] | [ -f b ]; then make; fi",
    'has() { grep -q "$1"; }; make | has ok || exit 1',
  ],
  invalid: {
    masked: [
      { code: "set -e\n«make | tee log»\necho done", fix: "set -eo pipefail\nmake | tee log\necho done" },
      { code: "«make | tee log»", fix: "set -o pipefail\nmake | tee log" },
      { code: "«make | tee log» || exit 1", fix: "set -o pipefail\nmake | tee log || exit 1" },
      { code: "if ! «make | tee log»; then exit 1; fi", fix: "set -o pipefail\nif ! make | tee log; then exit 1; fi" },
      { code: '«make | tee log»; rc=$?; exit "$rc"', fix: 'set -o pipefail\nmake | tee log; rc=$?; exit "$rc"' },
      {
        code: '«make | tee log»; [[ "${?}" -eq 0 ]] || exit 1',
        fix: 'set -o pipefail\nmake | tee log; [[ "${?}" -eq 0 ]] || exit 1',
      },
      {
        code: "until «make | tee log»; do sleep 1; done",
        fix: "set -o pipefail\nuntil make | tee log; do sleep 1; done",
      },
      {
        code: "set -e; «pg_dump app | gzip >app.gz»; echo done",
        fix: "set -eo pipefail; pg_dump app | gzip >app.gz; echo done",
      },
      {
        code: "set -e; «make 2>&1 | tail -n 20»; echo done",
        fix: "set -eo pipefail; make 2>&1 | tail -n 20; echo done",
      },
      { code: "set -e; «make |& tee log»; echo done", fix: "set -eo pipefail; make |& tee log; echo done" },
      {
        code: "set -e; «./render | sed s/a/b/ >out»; echo done",
        suggestions: ["set -eo pipefail; ./render | sed s/a/b/ >out; echo done"],
      },
      {
        code: "set -e; «./render | sort | uniq >out»; echo done",
        suggestions: ["set -eo pipefail; ./render | sort | uniq >out; echo done"],
      },
      {
        code: "set -e; «sudo -u ci make | sudo tee log»; echo done",
        fix: "set -eo pipefail; sudo -u ci make | sudo tee log; echo done",
      },
      {
        code: "set -e; «env CC=gcc timeout 60 make | command tee log»; echo done",
        fix: "set -eo pipefail; env CC=gcc timeout 60 make | command tee log; echo done",
      },
      {
        code: "set -e; «CC=gcc /usr/bin/make | /usr/bin/tee log»; echo done",
        fix: "set -eo pipefail; CC=gcc /usr/bin/make | /usr/bin/tee log; echo done",
      },
      { code: "set -e; time «make | tee log»; echo done", fix: "set -eo pipefail; time make | tee log; echo done" },
      { code: "set -e; «make \\\n  | tee log»; echo done", fix: "set -eo pipefail; make \\\n  | tee log; echo done" },
      {
        code: "set -e; «make | # keep a copy\n  tee log»; echo done",
        fix: "set -eo pipefail; make | # keep a copy\n  tee log; echo done",
      },
      { code: 'set -e; «"$@" | tee log»; echo done', suggestions: ['set -eo pipefail; "$@" | tee log; echo done'] },
      {
        code: "set -e; «{ make; make check; } | tee log»; echo done",
        fix: "set -eo pipefail; { make; make check; } | tee log; echo done",
      },
      {
        code: "set -e; «(cd src && make) | tee log»; echo done",
        fix: "set -eo pipefail; (cd src && make) | tee log; echo done",
      },
      {
        code: 'set -e; «make | while read -r line; do echo "> $line"; done»; echo done',
        suggestions: ['set -eo pipefail; make | while read -r line; do echo "> $line"; done; echo done'],
      },
      {
        code: "set -e; «make | (cat >log)»; echo done",
        suggestions: ["set -eo pipefail; make | (cat >log); echo done"],
      },
      {
        code: 'set -e; out=`«make | tee log»`; echo "$out"',
        fix: 'set -eo pipefail; out=`make | tee log`; echo "$out"',
      },
      {
        code: "set -e; indent() { sed 's/^/  /'; }; «make | indent»; echo done",
        suggestions: ["set -eo pipefail; indent() { sed 's/^/  /'; }; make | indent; echo done"],
      },
      {
        code: 'run() { «"$@" 2>&1 | tee -a log»; }; run make || exit 1',
        fix: 'set -o pipefail\nrun() { "$@" 2>&1 | tee -a log; }; run make || exit 1',
      },
      {
        code: "set -e; . ./lib.sh; «build | tee log»",
        files: { "lib.sh": "build() { make; }" },
        fix: "set -eo pipefail; . ./lib.sh; build | tee log",
      },
      {
        code: ". ./lib.sh; «make | tee log» || die failed; echo done",
        files: { "lib.sh": 'die() { echo "$*" >&2; exit 1; }' },
        fix: "set -o pipefail\n. ./lib.sh; make | tee log || die failed; echo done",
      },
      {
        code: "if «grep ERROR log | sed 's/^/> /'»; then exit 1; fi",
        suggestions: ["set -o pipefail\nif grep ERROR log | sed 's/^/> /'; then exit 1; fi"],
      },
      {
        code: "«git describe | cut -c2-» || exit 1",
        suggestions: ["set -o pipefail\ngit describe | cut -c2- || exit 1"],
      },
      {
        code: "set -e; «make | grep -v warning | tee log»",
        suggestions: ["set -eo pipefail; make | grep -v warning | tee log"],
      },
      {
        code: "set -eo pipefail; bash -c '«make | tee log»'",
        fix: "set -eo pipefail; bash -o pipefail -c 'make | tee log'",
      },
      'set -eo pipefail; sudo sh -c "«make | tee log»"',
      {
        code: "set -e; (set -o pipefail); «make | tee log»",
        fix: "set -eo pipefail; (set -o pipefail); make | tee log",
      },
      { code: "set -e; «make | tee log»; set -o pipefail", fix: "set -eo pipefail; make | tee log; set -o pipefail" },
      { code: "#!/bin/sh\nset -e; «make | tee log»", suggestions: ["#!/bin/bash\nset -eo pipefail; make | tee log"] },
      { code: "#!/bin/dash\nset -e; «make | tee log»", suggestions: ["#!/bin/bash\nset -eo pipefail; make | tee log"] },
      { code: "#!/bin/ash\nset -e; «make | tee log»", fix: "#!/bin/ash\nset -eo pipefail; make | tee log" },
      { code: "#!/bin/ksh\nset -e; «make | tee log»", fix: "#!/bin/ksh\nset -eo pipefail; make | tee log" },
      {
        code: "#!/bin/zsh\nsetopt err_exit; «make | tee log»; echo done",
        fix: "#!/bin/zsh\nset -o pipefail\nsetopt err_exit; make | tee log; echo done",
      },
      {
        code: '@test "builds" {\n  «make | tee log»\n}',
        file: "main.bats",
        fix: 'set -o pipefail\n@test "builds" {\n  make | tee log\n}',
      },
      "«make | tee log»; echo done",
      'version=$(«git describe | sed s/v//»); echo "$version"',
      {
        code: "set -e; «make | tee log»; tr -dc a </dev/urandom | dd bs=1 count=8",
        suggestions: ["set -eo pipefail; make | tee log; tr -dc a </dev/urandom | dd bs=1 count=8"],
      },
      {
        code: 'set -e; «make | tee log»; eval "$command"',
        suggestions: ['set -eo pipefail; make | tee log; eval "$command"'],
      },
      {
        code: "set -e; «make | tee log»; trap 'ls | head -n 1' EXIT",
        suggestions: ["set -eo pipefail; make | tee log; trap 'ls | head -n 1' EXIT"],
      },
      {
        code: 'set -e; eval set -- "$options"; «make | tee log»',
        suggestions: ['set -eo pipefail; eval set -- "$options"; make | tee log'],
      },
      {
        code: "set -e; «make | tee log»; git log | head -n 1 || true",
        fix: "set -eo pipefail; make | tee log; git log | head -n 1 || true",
      },
      {
        code: "set -e; «terraform plan -detailed-exitcode | tee log»",
        suggestions: ["set -eo pipefail; terraform plan -detailed-exitcode | tee log"],
      },
      {
        code: "on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: «make | tee log»",
        file: ".github/workflows/ci.yml",
        fix: "on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - shell: bash\n        run: make | tee log",
      },
      {
        code: '«./render | sed s/a/b/»; rc=$?; [ "$rc" -eq 0 ] || exit 1',
        suggestions: [
          './render | sed s/a/b/; rc=${PIPESTATUS[0]}; [ "$rc" -eq 0 ] || exit 1',
          'set -o pipefail\n./render | sed s/a/b/; rc=$?; [ "$rc" -eq 0 ] || exit 1',
        ],
      },
    ],
    unchecked: [
      {
        code: 'set -e; «curl -fsS "$url" | sudo -E bash -»; echo done',
        fix: 'set -eo pipefail; curl -fsS "$url" | sudo -E bash -; echo done',
      },
      { code: 'set -e; «curl -fsS "$url" | tar xz»', fix: 'set -eo pipefail; curl -fsS "$url" | tar xz' },
      { code: "set -e; «ssh host cat a.gz | gunzip >a»", fix: "set -eo pipefail; ssh host cat a.gz | gunzip >a" },
    ],
    mistyped: [
      { code: "«make | exit 1»; make install", suggestions: ["make || exit 1; make install"] },
      {
        code: 'die() { echo "$1" >&2; exit 1; }; «make | die broken»; make install',
        suggestions: ['die() { echo "$1" >&2; exit 1; }; make || die broken; make install'],
      },
      { code: "set -eo pipefail; «rmdir a | true»; make", suggestions: ["set -eo pipefail; rmdir a || true; make"] },
    ],
    unread: [
      { code: "if «[ -f a ] | [ -f b ]»; then make; fi", suggestions: ["if [ -f a ] && [ -f b ]; then make; fi"] },
    ],
  },
});
