import { ruleTable } from "./table.js";

ruleTable("invalid-exit-code", {
  valid: [
    "make || exit 1; exit 255",
    "make || exit -1",
    'make || exit "$code"',
    "make || exit $((code + 1))",
    'make || exit "${code:-1}"',
    "make || exit -- 1",
    "#!/bin/ksh\nmake || exit code",
    "#!/bin/zsh\nmake || exit code",
    "f() { make || return 1; }; f",
    "make || return 1 2>/dev/null || exit 1",
    "(return 0 2>/dev/null) && sourced=1",
    { code: "make || return 1", file: "build.sh" },
    "#!/bin/dash\nmake || return 1",
    "#!/bin/dash\nf() { return 256; }; f || echo failed",
    'if [[ ${BASH_SOURCE[0]} != "$0" ]]; then return 0; fi; make',
  ],
  invalid: {
    wrapsToZero: [
      { code: "make || exit «256»", fix: "make || exit 1" },
      { code: 'f() { make || return «"512"»; }; f', fix: "f() { make || return 1; }; f" },
      { code: "sh -c 'make || exit «256»'", fix: "sh -c 'make || exit 1'" },
    ],
    wraps: [
      { code: "make || exit «404»", suggestions: ["make || exit 1"] },
      { code: "f() { make || return «1000»; }; f", suggestions: ["f() { make || return 1; }; f"] },
      { code: "trap 'exit «300»' INT; make", suggestions: ["trap 'exit 1' INT; make"] },
    ],
    negative: [
      { code: "#!/bin/sh\nmake || exit «-1»", fix: "#!/bin/sh\nmake || exit 255" },
      { code: "#!/bin/dash\nf() { make || return «-2»; }; f", fix: "#!/bin/dash\nf() { make || return 254; }; f" },
      { code: "#!/bin/ash\nmake || exit «-1»", fix: "#!/bin/ash\nmake || exit 255" },
    ],
    notNumber: [
      'make || exit «"build failed"»',
      "f() { make || return «false»; }; f",
      'f() { return «"no $1"»; }; f a',
      "make || exit «1.5»",
      "make || exit «1,»",
      '#!/bin/zsh\nmake || exit «"build failed"»',
    ],
    topLevel: [
      { code: "make || «return 1»\necho done", suggestions: ["make || exit 1\necho done"] },
      {
        code: 'if [ ! -f conf ]; then echo "no conf"; «return 2»; fi; make',
        suggestions: ['if [ ! -f conf ]; then echo "no conf"; exit 2; fi; make'],
      },
      { code: "make || «return»\necho done", suggestions: ["make || exit\necho done"] },
      {
        code: "on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: make || «return 1»",
        file: ".github/workflows/ci.yml",
        suggestions: ["on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: make || exit 1"],
      },
    ],
  },
});
