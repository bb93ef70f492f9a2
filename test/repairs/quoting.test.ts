import { describe } from "vitest";
import { leavesAlone, repairs } from "./support.js";

describe("text for another shell keeps its quoting", () => {
  repairs([
    ["sh -c 'make; echo done; exit $?'", "sh -c 'make; rc=$?; echo done; exit $rc'"],
    ['sh -c "make -C $dir; make install"', 'sh -c "make -C $dir && make install"'],
    ["sh -c 'make -C '\"$dir\"'; make install'", "sh -e -c 'make -C '\"$dir\"'; make install'"],
    ["bash <<'EOF'\nmake\necho done\nexit $?\nEOF", "bash <<'EOF'\nmake\nrc=$?\necho done\nexit $rc\nEOF"],
    [
      "run() { bash -c \"$1\"; }\nrun 'make | tee log' || exit\nrun 'yes | head'",
      "run() { bash -c \"$1\"; }\nrun 'set -o pipefail; make | tee log' || exit\nrun 'yes | head'",
    ],
    ["bash -c 'make | tee log' || exit", "bash -o pipefail -c 'make | tee log' || exit"],
  ]);
  leavesAlone(['sh -c "make; echo done; exit \\$?"', "bash <<EOF\nmake\necho done\nexit \\$?\nEOF"], { unsafe: true });
});

describe("a here-document stays after its line", () => {
  repairs([
    ["make -f - <<EOF\nall:\nEOF\necho done\nexit $?", "make -f - <<EOF\nall:\nEOF\nrc=$?\necho done\nexit $rc"],
    ["set -e\n! grep -q x <<EOF\ntext\nEOF\nmake", "set -e\n! grep -q x <<EOF || exit 1\ntext\nEOF\nmake"],
  ]);
});

describe("no edit is meant for another file or another call", () => {
  const files = { "lib.sh": "build() {\n  make\n  make install\n}\n" };
  leavesAlone([{ code: "set -e\n. ./lib.sh\nbuild || exit 1", files }, 'quit() { exit "$1"; }\nmake || quit 256'], {
    unsafe: true,
  });
});
