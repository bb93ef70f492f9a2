import { ruleTable } from "./table.js";

ruleTable("success-exits-nonzero", {
  valid: [
    'make || exit 1; echo "Build succeeded"; exit 0',
    'make || { echo "error: no build"; exit 1; }',
    'echo "usage: tool FILE"; exit 1',
    "make; if [ $? -ne 0 ]; then exit 1; else exit 0; fi",
    "case $1 in -h) echo usage; exit 0 ;; esac",
    "case $1 in -h | *) echo usage; exit 1 ;; esac",
  ],
  invalid: {
    afterSuccess: [
      {
        code: 'make || exit 1; echo "Build succeeded"; «exit 1»',
        suggestions: ['make || exit 1; echo "Build succeeded"; exit 0'],
      },
      {
        code: 'f() { make || return 1; echo "Installed successfully"; «return 1»; }; f',
        suggestions: ['f() { make || return 1; echo "Installed successfully"; return 0; }; f'],
      },
    ],
    bothBranches: [
      {
        code: "make; if [ $? -ne 0 ]; then exit 1; else «exit 1»; fi",
        suggestions: ["make; if [ $? -ne 0 ]; then exit 1; else exit 0; fi"],
      },
    ],
    help: [
      {
        code: "case $1 in -h | --help) echo usage; «exit 1» ;; esac",
        suggestions: ["case $1 in -h | --help) echo usage; exit 0 ;; esac"],
      },
      "usage() { echo usage; exit 2; }; case $1 in -h) «usage» ;; esac",
    ],
  },
});
