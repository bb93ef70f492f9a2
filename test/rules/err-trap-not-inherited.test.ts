import { ruleTable } from "./table.js";

ruleTable("err-trap-not-inherited", {
  valid: [
    "set -eE; trap 'echo oops' ERR; f() { make; make install; }; f",
    "set -e -o errtrace; trap 'echo oops' ERR; f() { make; make install; }; f",
    "#!/bin/bash -eE\ntrap 'echo oops' ERR; f() { make; make install; }; f",
    "set -e; trap 'echo oops' ERR; set -E; f() { make; make install; }; f",
    "set -e; trap 'echo oops' ERR; make",
    "set -e; trap 'echo bye' EXIT; f() { make; make install; }; f",
    "set -e; f() { trap 'echo oops' ERR; make; make install; }; f",
    "trap 'echo oops' ERR; f() { make; }; f",
    "set -e; trap 'echo oops' ERR; f() { make || return; }; f",
    "set -e; trap 'echo oops' ERR; f() { echo hello; }; f",
    "set -e; trap 'echo oops' ERR; trap - ERR; f() { make; make install; }; f",
    "#!/bin/zsh\nset -e; trap 'echo oops' ERR; f() { make; make install; }; f",
    { code: "set -e; . ./lib.sh; trap 'echo oops' ERR; f() { make; make install; }; f", files: { "lib.sh": "set -E" } },
  ],
  invalid: {
    missed: [
      {
        code: "set -e\n«trap 'echo oops' ERR»\nf() { make; }\nf",
        suggestions: ["set -e\nset -E\ntrap 'echo oops' ERR\nf() { make; }\nf"],
      },
      {
        code: "«trap 'exit 1' ERR»; f() { make; echo built; }; f",
        suggestions: ["set -E\ntrap 'exit 1' ERR; f() { make; echo built; }; f"],
      },
      {
        code: 'set -e; report() { echo oops; }; «trap report ERR INT»; main() { sudo make; }; main "$@"',
        suggestions: ['set -e; report() { echo oops; }; set -E; trap report ERR INT; main() { sudo make; }; main "$@"'],
      },
      {
        code: "set -e; «trap 'echo oops' err»; function f { make; }; f",
        suggestions: ["set -e; set -E; trap 'echo oops' err; function f { make; }; f"],
      },
      {
        code: "set -e; g() { make; }; f() { «trap 'echo oops' ERR»; g; }; f",
        suggestions: ["set -e; g() { make; }; f() { set -E; trap 'echo oops' ERR; g; }; f"],
      },
      {
        code: "set -e; . ./lib.sh; «trap 'echo oops' ERR»; f",
        files: { "lib.sh": "f() { make; }" },
        suggestions: ["set -e; . ./lib.sh; set -E; trap 'echo oops' ERR; f"],
      },
    ],
  },
});
