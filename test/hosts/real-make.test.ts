import { expect, test } from "vitest";
import { needs } from "../support/programs.js";
import { extract, only, withPipefail } from "./support.js";
import { runAmong } from "./workspace.js";

const INCLUDED = { "strict.mk": "SHELL = bash\n.SHELLFLAGS = -eo pipefail -c\n" };

function make(text: string, ...args: string[]) {
  return runAmong({ Makefile: text, ...INCLUDED }, "make", args);
}

// Each probe fails exactly when its name holds.
const PROBES = { errexit: "false; true", pipefail: "false | true", checked: "exit 3" };

test.for([
  "all:\n\tPROBE",
  "all: ; PROBE",
  "all:\n\t@ -+PROBE",
  "P = -\nall:\n\t$(P)PROBE",
  ".IGNORE:\nall:\n\tPROBE",
  ".IGNORE: other\nall:\n\tPROBE",
  "all:\n\tPROBE\n.POSIX:",
  ".SHELLFLAGS = -c\n.POSIX:\nall:\n\tPROBE",
  "SHELL ?= bash -eo pipefail\n.SHELLFLAGS ?= -ec\nall:\n\tPROBE",
  "all:\n\tPROBE\nSHELL = /usr/bin/env bash -o pipefail",
  "SHELL := bash\nFLAGS = -eu -o pipefail\n.SHELLFLAGS := $(FLAGS) -c\nall:\n\tPROBE",
  ".SHELLFLAGS += -e\nall:\n\tPROBE",
  "SHELL = bash\nexport SHELLOPTS := errexit:pipefail\nall:\n\tPROBE",
  "SHELL = bash\nSHELLOPTS := errexit:pipefail\nall:\n\tPROBE",
  "SHELL = bash\nSHELLOPTS := pipefail\nexport A SHELLOPTS\nall:\n\tPROBE",
  "SHELL = bash\nSHELLOPTS := pipefail\nexport\nall:\n\tPROBE",
  "SHELL = bash\nSHELLOPTS := pipefail\n.EXPORT_ALL_VARIABLES:\nall:\n\tPROBE",
  "all: .SHELLFLAGS = -ec\na%: .SHELLFLAGS = -c\nall:\n\tPROBE",
  "al%: .SHELLFLAGS = -ec\na%: .SHELLFLAGS = -c\nall:\n\tPROBE",
  "include strict.mk\nall:\n\tPROBE",
  "include strict.mk\n.SHELLFLAGS = -c\nall:\n\tPROBE",
  "all: SHELL = bash -o pipefail\nall:\n\tPROBE",
  "a%: .SHELLFLAGS = -ec\nall:\n\tPROBE",
  "all: other\nall: private SHELL = bash -o pipefail\nother:\n\tPROBE",
  ".RECIPEPREFIX = >\nall:\n>PROBE",
  ".ONESHELL:\nall:\n\t-true\n\tPROBE",
  ".ONESHELL:\nall:\n\ttrue\n\t-PROBE",
  "SHELL = bash -e\r\nall:\r\n\tPROBE\r\n",
])("make agrees on the options of %j", async (template, context) => {
  needs(context, "make");
  for (const [name, probe] of Object.entries(PROBES)) {
    const text = template.replace("PROBE", probe);
    const { setup } = await only("Makefile", text, INCLUDED);
    const holds = name === "checked" || setup.options[name as "errexit"] === "on";
    expect(make(text, "all").status, name).toBe(holds && setup.kind === "task" ? 2 : 0);
  }
});

test.for([
  "all:\n\ta \\\n\t\tb \\\n  c # d\n\n# note\n\te $$x '#'",
  "A = a \\\n   b\\#c # note\nB := $(A) $$x\nA += d\nall: x=y;z\nall: ; @$(A) ${B}",
  "A = a;b\nall: $(subst a,,a) ; $(A)\n\t+ @c\\\\\n\td",
  "define A\nall:\n\tno\nendef\nifneq (a,b)\nall:\n\ta\nendif\n\tb",
  "\tA = a\nall::\n\t$(A)\nall::\n\tb",
  "all other &:\n\té 😀",
])("make agrees on the commands of %j", async (text, context) => {
  needs(context, "make");
  const { snippets } = await extract("Makefile", text);
  const printed = make(text, "-n", "-i", "SHELL=true", "all").stdout;
  expect(snippets.map((snippet) => `${snippet.text}\n`).join("")).toBe(printed);
});

test("the suggested SHELL turns pipefail on for that recipe and no other", async (context) => {
  needs(context, "make");
  const text = "all: first\n\t@false | true\nfirst:\n\t@false | true\n\t@echo first passed\n";
  const fixed = withPipefail(text, (await extract("Makefile", text)).snippets[0]!)!;
  expect(make(text).status).toBe(0);
  expect(make(fixed)).toMatchObject({ status: 2, stdout: "first passed\n" });
});

test.for([".ONESHELL:", ".ONESHELL:\n.SHELLFLAGS = -euc", "SHELL = sh -e", ".POSIX:"])(
  "under %j, the suggested shell adds pipefail and keeps the other flags",
  async (settings, context) => {
    needs(context, "make");
    const statuses = (probe: string) => {
      const text = `${settings}\nall:\n\t${probe}\n`;
      return only("Makefile", text).then((snippet) => [make(text).status, make(withPipefail(text, snippet)!).status]);
    };
    expect(await statuses("true | true")).toEqual([0, 0]);
    expect(await statuses("false | true")).toEqual([0, 2]);
    for (const probe of ["false; true", "echo $$unset"]) {
      const [before, after] = await statuses(probe);
      expect(after, probe).toBe(before);
    }
  },
);
