import { ruleTable } from "./table.js";

ruleTable("unchecked-command", {
  valid: [
    "set -e; make; make install",
    "make || exit; make install",
    "make || true; make install",
    'make; rc=$?; echo done; exit "$rc"',
    "make 2>/dev/null; make install",
    "echo start; rm -f tmp; make",
    "trap 'exit 1' ERR; make; make install",
    "f() { make; }; f || exit",
    { code: "make; make install", file: "lib.sh" },
  ],
  invalid: {
    unchecked: [
      { code: "«make»\nmake install", suggestions: ["make || exit\nmake install"] },
      { code: "«sudo A=1 make >log»; make install", suggestions: ["sudo A=1 make >log || exit; make install"] },
      { code: '«out=$(make)»; ./publish "$out"', suggestions: ['out=$(make) || exit; ./publish "$out"'] },
      { code: '«"$@"»; make install', suggestions: ['"$@" || exit; make install'] },
      {
        code: "set -o pipefail; «make | tee log»; make install",
        suggestions: ["set -o pipefail; make | tee log || exit; make install"],
      },
      { code: "f() { «make»; make install; }; f", suggestions: ["f() { make || return; make install; }; f"] },
      { code: "f() { make; }; «f»; make install", suggestions: ["f() { make; }; f || exit; make install"] },
      { code: "«psql <<EOF»\nselect 1;\nEOF\nmake", suggestions: ["psql <<EOF || exit\nselect 1;\nEOF\nmake"] },
      { code: "#!/bin/sh\n«make»; make install", suggestions: ["#!/bin/sh\nmake || exit; make install"] },
      { code: "sh -c '«make»; make install'", fix: "sh -c 'make && make install'" },
    ],
  },
});
