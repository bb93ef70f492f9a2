import { describe, expect, test } from "vitest";
import {
  counts,
  extract,
  inserted,
  only,
  replaced,
  setupOf,
  shown,
  withPipefail,
  written,
  tryExtract,
} from "./support.js";

const FILE = "Makefile";
const STRICT = "SHELL = bash -o pipefail\n";
const recipe = (line: string, above = "") => `${above}\nall:\n\t${line}\n`;

describe("variables", () => {
  test.each([
    ["RM = rm -rf", "$(RM) $$x", "rm -rf $x"],
    ["ECHO = @echo", "$(ECHO) a", "echo a"],
    ["A := ${B} -m \\\n  test # note\nB = no", "$(C) a", "«$(C)» a"],
    ["A = $(B) $(C)\nB = b\nB += c", "$(A)", "b c «$(C)»"],
    ["A = a\nB := $(A)\nA = z", "$(B)", "a"],
    ["A ?= a\nA ?= b", "$(A)", "a"],
    ["ifndef A\n\tA = a\nendif", "$(A)", "a"],
    ["ifndef A\nA = a\nelse\nA = b\nendif", "$(A)", "«$(A)»"],
    ["override A = a\nA = b", "$(A)", "a"],
    ["A = a\nifdef X\nA = b\nendif", "$(A)", "«$(A)»"],
    ["A = a\nother: A = b", "$(A)", "«$(A)»"],
    ["A =", "a $(A)", "a «$(A)»"],
    ["A = $(shell which a | head -1)", "$(A) b", "«$(A)» b"],
    ["A = x $(A)", "$(A)", "x «$(A)»"],
    ["", "$(RM) a; $(SED) $(SED)", "rm -f a; sed «$(SED)»"],
    ["", "a $(info b)$(error c)$@ $rc", "a «$@» «$r»c"],
    ["Q = @", "$(Q)a", "a"],
    ["ifndef V\nQ = @\nendif", "$(Q)a", "a"],
    ["ifndef V\nSHORT = @echo CC $@;\nendif", "$(SHORT)$(CC) a", "«$(CC)» a"],
    ["SHOW = $(cc_verbose_$(V))", "$(SHOW)! a", "! a"],
    ["", "$(AM_V_GEN) a && $(AM_V_at)b", "a && b"],
    ["", "$(BIN)/a $(Q)b", "«$(BIN)»/a «$(Q)»b"],
  ])("after %j, %j is %j", async (above, line, expected) => {
    expect(shown(await only(FILE, recipe(line, above)))).toBe(expected);
  });

  test.each([
    ["work", "", "$(MAKE)"],
    ["work", "ifdef X\nA = go\nendif", "$(A)"],
    ["message", "ifdef V\nE = @:\nelse\nE = @echo\nendif", "$(E)"],
    ["opaque", "ifdef V\nA = cat\nendif", "$(A)"],
    ["opaque", "", "$(call f,a)"],
    ["opaque", "", "@PERL@"],
  ])("%s: %j %s", async (role, above, command) => {
    expect((await only("Makefile.am", recipe(`${command} a`, above))).holes[0]!.role).toBe(role);
  });

  test.each([
    ["", "$(foreach d,$(DIRS),a $d &&) b"],
    ["", "b $(foreach d,$(DIRS),$d; a)"],
    ["ifdef X\nOR = || true\nendif", "a $(OR); b"],
    ["ifdef X\nQ = @set -e;\nendif", "$(Q)a; b"],
    [".ONESHELL:", "a\nifdef X\n\tb\nendif"],
  ])("a hidden shape is skipped and counted: %j %j", async (above, line) => {
    expect(await counts(FILE, recipe(line, above))).toEqual({ read: 0, skipped: 1 });
  });

  test("a foreach whose body ends in a semicolon is read as a loop, and its body can be edited", async () => {
    const file = recipe("@$(foreach d,$(subst a,b,$(DIRS)),lint $(d);) b");
    const snippet = await only(FILE, file);
    expect(snippet.text).toBe('for _ in "$@"; do lint __hole0__; done; b');
    expect(replaced(file, snippet, "lint", "vet")).toBe(file.replace("lint", "vet"));
  });

  test.each(["$?", "${PIPESTATUS[0]}"])("%s shadows the shell's, which takes two dollars", async (status) => {
    const file = recipe(`a; exit ${status}`);
    const snippet = await only(FILE, file);
    const { start, end, shadows } = snippet.holes[0]!;
    expect(shadows?.shellText).toBe(status);
    expect(replaced(file, snippet, snippet.text.slice(start, end), status)).toBe(recipe(`a; exit $${status}`));
  });

  test("a define that a recipe uses is checked where it stands, once", async () => {
    const file = "define run\n@a $(1) | b\n-c\nendef\ndefine unused\nd\nendef\nx:\n\t$(call run,1)\ny:\n\t@$(run)\n";
    const { snippets } = await extract(FILE, file);
    expect(snippets.map((each) => `${shown(each)}: ${setupOf(each)}`)).toEqual(["a «$(1)» | b: sh", "c: sh tolerated"]);
  });
});

describe("shells that the file cannot show for certain", () => {
  const UNKNOWN = "sh errexit? pipefail?";

  test.each([
    ["bash", "SHELL := $(shell command -v bash)"],
    ["sh", "SHELL = @SHELL@"],
    ["bash", "SHELL = env PATH=$(TOOLS) bash"],
    [UNKNOWN, "SHELL = $(FROM_ELSEWHERE)"],
    ["sh pipefail?", `ifdef CI\n${STRICT}endif`],
    ["sh", "ifeq ($(OS),Windows_NT)\nSHELL = cmd.exe\nendif"],
    ["sh pipefail?", `top: all\ntop: ${STRICT}`],
    [UNKNOWN, "include missing.mk"],
    [UNKNOWN, "-include mk/*.mk"],
    ["sh", "-include local.mk\ninclude $(OBJECTS:.o=.d) $(dep_files)"],
    ["sh", "ifdef MSVC\ndefs: find.bat\ninclude defs\nendif"],
    ["bash pipefail", "include $(TOP)/mk/shell.mk"],
    [UNKNOWN, ".include <bsd.prog.mk>"],
  ])("%s: %j", async (expected, above) => {
    expect(setupOf(await only("src/Makefile", recipe("a", above), { "mk/shell.mk": STRICT }))).toBe(expected);
  });

  test.each([
    ["bash pipefail", `include mk/test.mk\n${STRICT}`],
    ["bash errexit? pipefail", `${STRICT}include $(wildcard mk/*.mk)`],
    ["sh", "include mk/test.mk"],
    [UNKNOWN, STRICT],
  ])("a fragment is %s below a Makefile of %j", async (expected, parent) => {
    expect(setupOf(await only("mk/test.mk", recipe("a"), { Makefile: parent }))).toBe(expected);
  });

  test.each(["SHELL = python3", "!IF 1\n!ENDIF", "# Makefile.in generated by automake 1.16 from Makefile.am."])(
    "nothing to check after %j",
    async (above) => {
      expect((await extract(FILE, recipe("a | b", above))).snippets).toEqual([]);
    },
  );
});

describe("positions and edits", () => {
  const file = recipe("@$(GO) test é \\\n\t  $(FLAGS) | tee $$log", "GO = go -C src");

  test("spans pass through variables and continuations", async () => {
    const snippet = await only(FILE, file);
    expect(written(file, snippet, "go")).toBe("$(GO)");
    expect(written(file, snippet, "tee $log")).toBe("tee $$log");
    expect(written(file, snippet, snippet.text)).toBe("$(GO) test é \\\n\t  $(FLAGS) | tee $$log");
  });

  test("new text goes after the prefixes, with its dollars doubled", async () => {
    expect(inserted(file, await only(FILE, file), 0, "rc=$?; ")).toBe(file.replace("@", () => "@rc=$$?; "));
  });

  test("a variable survives an edit around it, and allows none inside", async () => {
    const snippet = await only(FILE, file);
    expect(replaced(file, snippet, "go -C src test", "(go -C src test)")).toContain("@($(GO) test) é");
    expect(replaced(file, snippet, "go", "x")).toBeUndefined();
    expect(replaced(file, snippet, "go -C src test", "x")).toBeUndefined();
  });

  test.each(["SAY = @echo", "ifdef X\nSAY = @echo\nendif"])(
    "nothing goes in front of a hidden @: %j",
    async (above) => {
      const quiet = recipe("$(SAY) a; b", above);
      expect(inserted(quiet, await only(FILE, quiet), 0, "set -e; ")).toBeUndefined();
    },
  );

  test("a new line is a new shell, except under .ONESHELL", async () => {
    expect(inserted(file, await only(FILE, file), 0, "set -e\n")).toBeUndefined();
    const oneShell = ".ONESHELL:\n.RECIPEPREFIX = >\nall:\n>@a\n# note\n>-b\n";
    const snippet = await only(FILE, oneShell);
    expect([snippet.text, setupOf(snippet)]).toEqual(["a\nb", "sh"]);
    expect(inserted(oneShell, snippet, 0, "set -e\n")).toBe(oneShell.replace(">@a", ">@set -e\n>a"));
    expect(replaced(oneShell, snippet, "a\nb", "a && b")).toBeUndefined();
  });

  test("pipefail comes from a SHELL for the target alone, in GNU make only", async () => {
    const plain = "$(OUT) b: c\n\ta | b\n";
    expect(withPipefail(plain, await only(FILE, plain))).toBe(
      `$(OUT) b: private SHELL := bash\n$(OUT) b: private .SHELLFLAGS := -o pipefail -c\n${plain}`,
    );
    expect(withPipefail(plain, await only("Makefile.am", plain))).toBeUndefined();
  });
});

describe("an automake fragment", () => {
  const top = { "Makefile.am": "SHELL = bash -e\ninclude $(top_srcdir)/build/rules.am\n" };

  test("takes its settings from the file that includes it, as a .mk file does", async () => {
    const text = "if A\na:\n\tb\nendif A\n";
    expect(setupOf(await only("build/rules.am", text, top))).toBe("bash errexit");
    expect(setupOf(await only("build/rules.am", text))).toBe("sh errexit? pipefail?");
  });

  test("is reported as broken only when it is known to be one", async () => {
    expect((await tryExtract("build/rules.am", "if A\na:\n\tb\n", top))?.problems).toHaveLength(1);
    expect((await tryExtract("build/rules.am", "a:\n  b\n"))?.problems).toEqual([]);
  });

  test("loses its ## lines before lines are joined", async () => {
    const text = "## x \\\na:\n\tif b; then \\\n## it's $(c)\n\t## d \\\n\te; fi\n";
    const snippet = await only("build/rules.am", text, top);
    expect(snippet.text).toBe("if b; then \\\ne; fi");
    expect(replaced(text, snippet, "e;", "e || exit;")).toBe(text.replace("e;", "e || exit;"));
    expect(replaced(text, snippet, "then \\\ne", "x")).toBeUndefined();
  });
});

test.each([
  ["mk/fetch.mk", "include mk/fetch.mk", "bash: curl --fail url"],
  ["tools/Makefile", "include tools/Makefile", "bash: curl --fail url"],
  ["tools/Makefile", "all:\n\t$(MAKE) -f tools/Makefile", "sh: curl url"],
])("%s below a Makefile with %j runs %s", async (path, line, expected) => {
  const others = { Makefile: `SHELL = bash\nCURL = curl --fail\n${line}\n` };
  const snippet = await only(path, "CURL ?= curl\nget:\n\t$(CURL) url\n", others);
  expect(`${setupOf(snippet)}: ${snippet.text}`).toBe(expected);
});

test("a file that make is pointed to finds its includes from a folder above", async () => {
  const others = { "mk/shell.mk": "SHELL = bash -e\n" };
  expect(setupOf(await only("build/main.mk", "include mk/shell.mk\nall:\n\ta\n", others))).toBe(
    "bash errexit pipefail?",
  );
});
