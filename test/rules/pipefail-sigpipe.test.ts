import { ruleTable } from "./table.js";

ruleTable("pipefail-sigpipe", {
  valid: [
    "set -e; git log | head -n 1",
    "set -o pipefail; git log | head -n 1; echo done",
    "set -eo pipefail; git log | head -n 1 || true",
    "set -eo pipefail; { git log || true; } | head -n 1",
    "set -eo pipefail; git log | sed -n 1p",
    "set -eo pipefail; git log | grep x >/dev/null",
    "set -eo pipefail; git log | head -n -1",
    "set -eo pipefail; git log | awk '{ n++ } END { exit n == 0 }'",
    "set -eo pipefail; echo hello | grep -q h",
    'set -eo pipefail; out=$(git log); grep -q x <<<"$out"',
    "set -eo pipefail; head -n 1 < <(git log)",
    "set -eo pipefail; head -c 16 /dev/urandom | base64",
    "set -eo pipefail; set +o pipefail; git log | head -n 1",
    "set -o pipefail; git log | grep -eq || exit 1",
    "set -eo pipefail; git log | head -n 1 || [[ $? == 141 ]]",
    "set -eo pipefail; yes | ./install || [ $? -eq 141 ]",
    "set -eo pipefail; git log | { head -n 1; cat >/dev/null; }",
  ],
  invalid: {
    killed: [
      { code: "set -eo pipefail; «git log | head -n 1»", fix: "set -eo pipefail; git log | sed -n 1p" },
      {
        code: "set -eo pipefail; first=$(«find . -type f | sort | head -1»)",
        fix: "set -eo pipefail; first=$(find . -type f | sort | sed -n 1p)",
      },
      {
        code: "set -eo pipefail; key=`«tr -dc a-z </dev/urandom | head -c 16»`",
        suggestions: ["set -eo pipefail; key=`{ tr -dc a-z </dev/urandom || [ $? -eq 141 ]; } | head -c 16`"],
      },
      {
        code: "set -eo pipefail; «yes | head -n 3»",
        suggestions: ["set -eo pipefail; { yes || [ $? -eq 141 ]; } | head -n 3"],
      },
      {
        code: "set -eo pipefail; «yes | ./install»",
        suggestions: ["set -eo pipefail; { yes || [ $? -eq 141 ]; } | ./install"],
      },
      {
        code: "set -o pipefail; if «git log | grep -q x»; then echo found; fi",
        fix: "set -o pipefail; if git log | grep x >/dev/null; then echo found; fi",
      },
      {
        code: "set -o pipefail; if ! «sudo dmesg | LC_ALL=C grep -Eqi x»; then echo none; fi",
        fix: "set -o pipefail; if ! sudo dmesg | LC_ALL=C grep -Ei x >/dev/null; then echo none; fi",
      },
      {
        code: "set -o pipefail; «ps aux | grep --quiet nginx» || exit 1",
        fix: "set -o pipefail; ps aux | grep nginx >/dev/null || exit 1",
      },
      {
        code: "set -o pipefail; «make |& grep -q x 2>&1» && echo found",
        fix: "set -o pipefail; make |& grep x 2>&1 >/dev/null && echo found",
      },
      {
        code: "set -o pipefail; «git log \\\n  | grep x -q» || exit 1",
        fix: "set -o pipefail; git log \\\n  | grep x >/dev/null || exit 1",
      },
      {
        code: "set -o pipefail; «journalctl -f | grep -q ready» || exit 1",
        suggestions: ["set -o pipefail; { journalctl -f || [ $? -eq 141 ]; } | grep -q ready || exit 1"],
      },
      {
        code: "set -eo pipefail; «git log | grep -m 1 x»",
        suggestions: ["set -eo pipefail; { git log || [ $? -eq 141 ]; } | grep -m 1 x"],
      },
      {
        code: "set -eo pipefail; «git log | awk '/x/ { print; exit }'»",
        suggestions: ["set -eo pipefail; { git log || [ $? -eq 141 ]; } | awk '/x/ { print; exit }'"],
      },
      {
        code: "set -eo pipefail; «git log | sed 1q»",
        suggestions: ["set -eo pipefail; { git log || [ $? -eq 141 ]; } | sed 1q"],
      },
      {
        code: 'set -o pipefail; out=$(git log); if «echo "$out" | grep -q x»; then echo found; fi',
        fix: 'set -o pipefail; out=$(git log); if grep -q x <<<"$out"; then echo found; fi',
      },
      {
        code: "set -o pipefail; out=`make`; «printf '%s' \"$out\" | grep -q x» || exit 1",
        fix: 'set -o pipefail; out=`make`; grep -q x <<<"$out" || exit 1',
      },
      {
        code: 'set -o pipefail; f() { «dpkg -l | grep -q "$1"»; }; f jq || exit 1',
        fix: 'set -o pipefail; f() { dpkg -l | grep "$1" >/dev/null; }; f jq || exit 1',
      },
      {
        code: ". ./lib.sh; «git log | head»",
        files: { "lib.sh": "set -eo pipefail" },
        fix: ". ./lib.sh; git log | sed -n 1,10p",
      },
      {
        code: "#!/bin/zsh\nsetopt pipefail; «git log | grep -q x» || exit 1",
        fix: "#!/bin/zsh\nsetopt pipefail; git log | grep x >/dev/null || exit 1",
      },
      {
        code: "bash -o pipefail -c '«git log | grep -q x»' || exit 1",
        fix: "bash -o pipefail -c 'git log | grep x >/dev/null' || exit 1",
      },
      {
        code: "set -o pipefail; «./report | grep -q x» || exit 1",
        suggestions: ["set -o pipefail; ./report | grep x >/dev/null || exit 1"],
      },
      {
        code: "set -o pipefail; «tail -fn0 log | grep -q ready» || exit 1",
        suggestions: ["set -o pipefail; { tail -fn0 log || [ $? -eq 141 ]; } | grep -q ready || exit 1"],
      },
      {
        code: "set -o pipefail; «journalctl -fu web | grep -q ready» || exit 1",
        suggestions: ["set -o pipefail; { journalctl -fu web || [ $? -eq 141 ]; } | grep -q ready || exit 1"],
      },
      {
        code: "set -o pipefail; «dmesg -W | grep -q ready» || exit 1",
        suggestions: ["set -o pipefail; { dmesg -W || [ $? -eq 141 ]; } | grep -q ready || exit 1"],
      },
      {
        code: "set -o pipefail; «tcpdump -l | grep -q ready» || exit 1",
        suggestions: ["set -o pipefail; { tcpdump -l || [ $? -eq 141 ]; } | grep -q ready || exit 1"],
      },
      {
        code: 'set -o pipefail; «curl -sN "$url" | grep -q ready» || exit 1',
        suggestions: ['set -o pipefail; { curl -sN "$url" || [ $? -eq 141 ]; } | grep -q ready || exit 1'],
      },
      {
        code: "set -o pipefail; «git log | grep -q x &>/dev/null» || exit 1",
        fix: "set -o pipefail; git log | grep x &>/dev/null || exit 1",
      },
    ],
  },
});
