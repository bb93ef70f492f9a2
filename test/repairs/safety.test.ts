import { describe } from "vitest";
import { leavesAlone, recipe, step } from "./support.js";

describe("no fix makes a benign status count", () => {
  leavesAlone([
    "set -e\ngit commit -qm update && git push\necho done",
    "set -e\nterraform plan -detailed-exitcode | tee plan\necho done",
    "set -e\nmake | tee log\nnpm outdated | tee list",
    "set -e\nexport tag=$(git describe)\n./deploy",
    "if ! git commit -m x; then exit $?; fi\nmake",
    "git commit -m x\necho done\nexit $?",
    "git commit -m x || exit 256\nmake",
    'die() { echo "error: $*"; exit; }\nmake || die build\ngit commit -m x || die commit',
    'die() { echo "$*"; exit 1; }\n(git commit -m x || die commit)\necho done',
    "trap 'rm -f tmp; exit $?' EXIT\ndiff a b",
    "set –e\ngrep x conf\nmake",
    recipe("docker network create dev; $(MAKE) up"),
    recipe("cp *.log out; $(MAKE) up"),
  ]);
});

describe("no fix counts on a program that is not known", () => {
  leavesAlone([
    "set -e\n./render | tee log",
    "set -e\n./probe && make\necho done",
    "f() { ./build; echo built; }\nf || exit 1",
    'set -e\n. "$LIB/unseen.sh"\nmake | tee log',
    "set -o pipefail\n./follow | grep -q ready || exit 1",
    recipe("cd x; ./gen; $(MAKE) build"),
  ]);
});

describe("no fix counts on a shell that is not known", () => {
  leavesAlone([
    step("run: cargo test | tee log", "${{ inputs.os }}"),
    'ssh host "make; make install"',
    "#!/bin/sh\nset -e\nmake | tee log",
  ]);
});

describe("no fix brings a new finding", () => {
  leavesAlone(['set -e\ncurl -sSL "$url" | tar xz', 'a=$(b=$(make || exit 1); echo "$b")\necho "$a"']);
});

describe("no fix hides a real failure", () => {
  leavesAlone([
    'n=$(grep -c ERROR log || echo 0)\n[ "$n" -eq 0 ]',
    'set -eo pipefail\nurl=$(curl -f "$index" | grep https)\n[ -n "$url" ] || exit 0\n./deploy "$url"',
    "set -e\ngrep -v tmp names >kept\nmake",
    'set -e\nfor try in 1 2 3; do curl -f "$url" && break; sleep 1; done\nmake',
  ]);
});

describe("no repair puts a function that counts on errexit into a condition", () => {
  const build = "build() (\n  set -e\n  make\n  npm test\n)\nbuild\nif [ $? -ne 0 ]; then exit 1; fi";
  leavesAlone([build], { unsafe: true });
});

describe("no fix rejects an answer that a probe may want", () => {
  leavesAlone([
    'set -e\nuntil curl -s "$url"; do sleep 1; done',
    "set -e\ncurl -so page localhost:8080",
    'set -e\ncurl -C - -o disk.img "$url"',
  ]);
});

describe("a false test before a preparation may be a demand", () => {
  leavesAlone(['set -e\nprepare() { [ "$answer" = yes ] && mkdir -p "$dir"; }\nprepare\nmount "$dir"']);
});
