import { ruleTable } from "./table.js";

ruleTable("success-exits-nonzero", {
  valid: [
    'make || exit 1; echo "Build succeeded"; exit 0',
    'make || { echo "error: no build"; exit 1; }',
    'echo "usage: tool FILE"; exit 1',
    "make; if [ $? -ne 0 ]; then exit 1; else exit 0; fi",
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
  },
});
