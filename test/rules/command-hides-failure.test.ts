import { ruleTable } from "./table.js";

ruleTable("command-hides-failure", {
  valid: [
    "set -e; find . -name '*.sh' -exec shellcheck {} +",
    "set -e; find . -name '*.sh' -exec shellcheck {} \\; -print",
    "set -e; script -qec make /dev/null",
    "set -e; script --return -c make /dev/null",
    "set -e; script log",
    'set -e; curl -fsSLo tool "$url"',
    'set -e; curl --fail-with-body -o tool "$url"',
    "set -e; code=$(curl -s -o page -w '%{http_code}' \"$url\")",
    'set -e; curl "${options[@]}" -o tool "$url"',
    'set -e; curl -o tool "$url" || true',
    'set -e; curl() { command curl -f "$@"; }; curl -o tool "$url"',
    'set -e; curl -T a.deb --key ~/.ssh/id "$url"',
    'set -e; docker compose up "$@"',
    'f() { git add "$@" && git status -s; return $?; }; f a || exit',
  ],
  invalid: {
    hidden: [
      {
        code: "set -e; «find . -name '*.sh' -exec shellcheck {} \\;»",
        suggestions: ["set -e; find . -name '*.sh' -exec shellcheck {} +"],
      },
      {
        code: "«sudo find . -execdir ./check {} ';'» || exit 1",
        suggestions: ["sudo find . -execdir ./check {} + || exit 1"],
      },
      'set -e; «find . -exec gcc -c {} -o {}.o ";"»',
      {
        code: "set -e; «find . -exec sh -c 'make -C \"$1\" || exit 1' sh {} \\;»",
        suggestions: ["set -e; find . -exec sh -c 'make -C \"$1\" || exit 1' sh {} +"],
      },
      { code: "«find . -exec rm {} \\;»; echo done", suggestions: ["find . -exec rm {} +; echo done"] },
      { code: "set -e; «script -qc make /dev/null»", suggestions: ["set -e; script -e -qc make /dev/null"] },
      { code: "«script --command make log» || exit 1", suggestions: ["script -e --command make log || exit 1"] },
      {
        code: 'set -e; «curl -sSLo tool "$url"»; chmod +x tool',
        fix: 'set -e; curl -fsSLo tool "$url"; chmod +x tool',
      },
      { code: '«curl -O "$url"» || exit 1', fix: 'curl -fO "$url" || exit 1' },
      {
        code: 'if ! «sudo timeout 9 curl --output tool "$url"»; then exit 1; fi',
        suggestions: ['if ! sudo timeout 9 curl --fail --output tool "$url"; then exit 1; fi'],
      },
      { code: 'set -e; «curl -sL "$url" \\\n  >tool»', fix: 'set -e; curl -fsL "$url" \\\n  >tool' },
      { code: 'set -e; «curl -H "Accept: x" -oFile "$url"»', fix: 'set -e; curl -f -H "Accept: x" -oFile "$url"' },
      {
        code: 'set -eo pipefail; «curl -sSL "$url"» | sudo bash',
        fix: 'set -eo pipefail; curl -fsSL "$url" | sudo bash',
      },
      {
        code: 'get() { «curl -o "$1" "$2"»; }; get tool "$url" || exit 1',
        fix: 'get() { curl -f -o "$1" "$2"; }; get tool "$url" || exit 1',
      },
      {
        code: '#!/bin/sh\nset -e; «/usr/bin/curl -o tool "$url"»',
        fix: '#!/bin/sh\nset -e; /usr/bin/curl -f -o tool "$url"',
      },
      { code: '«curl -o tool "$url"»; echo done', fix: 'curl -f -o tool "$url"; echo done' },
      {
        code: "«curl -sSLO https://example.com/tool.tgz» || exit 1",
        fix: "curl -fsSLO https://example.com/tool.tgz || exit 1",
      },
      { code: 'set -e; «curl -s "$url"»', suggestions: ['set -e; curl -fs "$url"'] },
      {
        code: 'set -e; «curl -so page "$url"»; if grep -q Missing page; then make; fi',
        suggestions: ['set -e; curl -fso page "$url"; if grep -q Missing page; then make; fi'],
      },
    ],
  },
});
