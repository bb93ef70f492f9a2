import { describe } from "vitest";
import { recipe, repairs, step } from "./support.js";

describe("a fix mends the whole mistake", () => {
  repairs([
    [
      recipe("cd x; git fetch; git checkout y; $(MAKE) gen; $(MAKE) build"),
      recipe("cd x && git fetch && git checkout y && $(MAKE) gen && $(MAKE) build"),
    ],
    [recipe("cd x; \\\n\tgit fetch ; \\\n\t$(MAKE) build;"), recipe("cd x && \\\n\tgit fetch && \\\n\t$(MAKE) build;")],
    [recipe("(cd x && git fetch); $(MAKE) build"), recipe("(cd x && git fetch) && $(MAKE) build")],
    [recipe("rmdir x; git fetch; $(MAKE) build"), recipe("rmdir x; git fetch && $(MAKE) build")],
    [
      "set -e\nf() {\n  git fetch\n  mkdir -p out\n  make\n  make install\n}\nf || exit 1",
      "set -e\nf() {\n  git fetch || return\n  mkdir -p out || return\n  make || return\n  make install\n}\nf || exit 1",
    ],
    [
      "set -e\n{\n  make\n  pytest\n  make install\n} || exit 1",
      "set -e\n{\n  make &&\n  pytest &&\n  make install\n} || exit 1",
    ],
  ]);
});

describe("a fix is what a person would write", () => {
  repairs([
    ["f() {\n  if ! make; then\n    return $?\n  fi\n}\nf || exit", "f() {\n  make || return\n}\nf || exit"],
    [
      'f() {\n  make\n  local rc\n  rc=$?\n  return "$rc"\n}\nf',
      'f() {\n  local rc\n  make\n  rc=$?\n  return "$rc"\n}\nf',
    ],
    [step("run: make | tee log"), step("shell: bash\n        run: make | tee log")],
    ['set -eu\ncurl -fsSL "$url" | tar xz', 'set -euo pipefail\ncurl -fsSL "$url" | tar xz'],
    ['set -e\ncurl -sSLo tool "$url"', 'set -e\ncurl -fsSLo tool "$url"'],
    [
      'set -e\nmake\nif [ $? -ne 0 ]; then\n  echo "no build"\n  exit 1\nfi',
      'set -e\nif ! make; then\n  echo "no build"\n  exit 1\nfi',
    ],
    [
      'set -e\nf() {\n\t[ -n "$VERBOSE" ] && echo "a message that makes this line too long for one if" >&2\n}\nf\nmake',
      'set -e\nf() {\n\tif [ -n "$VERBOSE" ]; then\n\t\techo "a message that makes this line too long for one if" >&2\n\tfi\n}\nf\nmake',
    ],
  ]);
});

describe("comments stay with their lines", () => {
  repairs([
    [
      "# Builds.\n\n# The tests.\nmake | tee log || exit",
      "# Builds.\n\nset -o pipefail\n# The tests.\nmake | tee log || exit",
    ],
    ["# Builds.\nmake | tee log || exit", "# Builds.\nset -o pipefail\nmake | tee log || exit"],
    ["make # all\n# Say so.\necho done\nexit $?", "make # all\nrc=$?\n# Say so.\necho done\nexit $rc"],
    [
      'set -e\nf() {\n  # shellcheck disable=SC2086\n  local out=$(make V=$1)\n  ./use "$out"\n}\nf',
      'set -e\nf() {\n  local out\n  # shellcheck disable=SC2086\n  out=$(make V=$1)\n  ./use "$out"\n}\nf',
    ],
  ]);
});
