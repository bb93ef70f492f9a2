import { ruleTable } from "./table.js";

ruleTable("unchecked-command", {
  valid: [
    "make; make install",
    { code: "set -e; make; make install", preset: "strict" },
    { code: "make || exit; make install", preset: "strict" },
    { code: "make || true; make install", preset: "strict" },
    { code: 'make; rc=$?; echo done; exit "$rc"', preset: "strict" },
    { code: "make 2>/dev/null; make install", preset: "strict" },
    { code: "echo start; rm -f tmp; make", preset: "strict" },
    { code: "trap 'exit 1' ERR; make; make install", preset: "strict" },
    { code: "f() { make; }; f || exit", preset: "strict" },
    { code: "make; make install", preset: "strict", file: "lib.sh" },
  ],
  invalid: {
    unchecked: [
      { code: "«make»\nmake install", preset: "strict", suggestions: ["make || exit\nmake install"] },
      {
        code: "«sudo A=1 make >log»; make install",
        preset: "strict",
        suggestions: ["sudo A=1 make >log || exit; make install"],
      },
      {
        code: '«out=$(make)»; ./publish "$out"',
        preset: "strict",
        suggestions: ['out=$(make) || exit; ./publish "$out"'],
      },
      { code: '«"$@"»; make install', preset: "strict", suggestions: ['"$@" || exit; make install'] },
      {
        code: "set -o pipefail; «make | tee log»; make install",
        preset: "strict",
        suggestions: ["set -o pipefail; make | tee log || exit; make install"],
      },
      {
        code: "f() { «make»; make install; }; f",
        preset: "strict",
        suggestions: ["f() { make || return; make install; }; f"],
      },
      {
        code: "f() { make; }; «f»; make install",
        preset: "strict",
        suggestions: ["f() { make; }; f || exit; make install"],
      },
      {
        code: "set -e; set +e; «make»; make install",
        preset: "strict",
        suggestions: ["set -e; set +e; make || exit; make install"],
      },
      {
        code: "«psql <<EOF»\nselect 1;\nEOF\nmake",
        preset: "strict",
        suggestions: ["psql <<EOF || exit\nselect 1;\nEOF\nmake"],
      },
      {
        code: "#!/bin/sh\n«make»; make install",
        preset: "strict",
        suggestions: ["#!/bin/sh\nmake || exit; make install"],
      },
      { code: "sh -c '«make»; make install'", preset: "strict", suggestions: ["sh -c 'make || exit; make install'"] },
    ],
  },
});
