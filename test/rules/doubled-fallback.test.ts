import { ruleTable } from "./table.js";

ruleTable("doubled-fallback", {
  valid: [
    "n=$(grep -c x conf || true)",
    "n=$(grep -c x conf) || n=0",
    "n=$(grep x conf || echo none)",
    "n=$(grep -qc x conf && echo 1 || echo 0)",
    "n=$(grep -c x conf >/dev/null || echo none)",
    'n=$(grep -c x conf || echo "no match" >&2)',
    "n=$(grep -C 2 x conf || echo none)",
    "n=$(grep -e -c conf || echo none)",
    "n=$(grep x conf | wc -l || echo 0)",
    "n=$(wc -l <conf || echo 0)",
    'n=$(curl -fs "$url" || echo 000)',
    "s=$(systemctl is-active --quiet web || echo stopped)",
  ],
  invalid: {
    doubled: [
      { code: "n=$(grep -c x conf || «echo 0»)", suggestions: ["n=$(grep -c x conf || true)"] },
      {
        code: 'n="$(grep -c x conf 2>/dev/null || «echo "0"»)"',
        suggestions: ['n="$(grep -c x conf 2>/dev/null || true)"'],
      },
      { code: "n=`grep -ic x conf || «printf 0»`", suggestions: ["n=`grep -ic x conf || true`"] },
      { code: "n=$(ls | grep --count x || «echo 0»)", fix: "n=$(ls | grep --count x || true)" },
      {
        code: "n=$(sudo LC_ALL=C egrep -c x conf \\\n  || «echo 0»)",
        suggestions: ["n=$(sudo LC_ALL=C egrep -c x conf \\\n  || true)"],
      },
      { code: 'n=$(grep -c x <<<"$1" || «echo 0»)', fix: 'n=$(grep -c x <<<"$1" || true)' },
      { code: "n=$(grep -c x conf || «echo none»)", suggestions: ["n=$(grep -c x conf || true)"] },
      { code: "n=$(pgrep -c nginx || «echo 0»)", fix: "n=$(pgrep -c nginx || true)" },
      { code: '[ "$(grep -c x conf || «echo 0»)" -gt 0 ]', suggestions: ['[ "$(grep -c x conf || true)" -gt 0 ]'] },
      {
        code: "count() { grep -c x conf || «echo 0»; }; n=$(count)",
        suggestions: ["count() { grep -c x conf || true; }; n=$(count)"],
      },
      {
        code: "set -o pipefail; n=$(grep x conf | wc -l || «echo 0»)",
        fix: "set -o pipefail; n=$(grep x conf | wc -l || true)",
      },
      {
        code: "set -o pipefail; n=$(grep x conf | wc -l | tr -d ' ' || «echo 0»)",
        fix: "set -o pipefail; n=$(grep x conf | wc -l | tr -d ' ' || true)",
      },
      {
        code: "code=$(curl -s -o /dev/null -w '%{http_code}' \"$url\" || «echo 000»)",
        fix: "code=$(curl -s -o /dev/null -w '%{http_code}' \"$url\" || true)",
      },
      { code: "s=$(systemctl is-active web || «echo inactive»)", fix: "s=$(systemctl is-active web || true)" },
      { code: "#!/bin/sh\nn=$(grep -c x conf || «echo 0»)", suggestions: ["#!/bin/sh\nn=$(grep -c x conf || true)"] },
    ],
  },
});
