import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { tracePicture } from "../../scripts/trace-picture.js";
import { CHECKOUT, MAIN } from "../support/checkout.js";
import { exampleIn } from "../support/manual.js";
import { project } from "../support/project.js";
import { runner } from "./support.js";

const exitlint = runner(MAIN);
const SCRIPT = "#!/bin/bash\nset -e\nmake test | tee log\nscp app web: || true\n";
const trace = (args: string[], files = {}, options = {}) =>
  exitlint(project({ "a.sh": SCRIPT, ...files }), ["trace", ...args], options);
const json = (name: string, files = {}) => JSON.parse(trace([name, "--format", "json"], files).stdout);

test("prints the source with the fates in a margin, and succeeds although a status is lost", () => {
  expect(trace(["a.sh"])).toEqual({
    status: 0,
    stderr: "",
    stdout: `a.sh
           1 │ #!/bin/bash
           2 │ set -e
lost stops 3 │ make test | tee log
             │ ~~~~~~~~~ the pipeline's status is that of \`tee log\`
    waived 4 │ scp app web: || true

1 stops, 1 waived, 1 lost
`,
  });
});

test("without errexit, only a status that is lost in some other way gets a note", () => {
  const { stdout } = trace(["b.sh"], { "b.sh": "#!/bin/sh\nmake\nx=$(make)\nexport y=$(make)\n" });
  expect(stdout.match(/~+ .*/g)).toEqual(["~~~~ the status is that of `export`"]);
});

test("prints the path of the commands on a line, or of the one at a column", () => {
  expect(trace(["a.sh:3"]).stdout.match(/^a\.sh:\S+ +\w+/gm)).toEqual(["a.sh:3:1  lost", "a.sh:3:13  stops"]);
  const { stdout } = trace(["a.sh:3:14"]);
  expect(stdout).toMatch(/2 │ set -e\n +│ ~{6} errexit is turned on here/);
  expect(stdout).not.toContain("lost");
});

test("JSON places a host's commands in the file, as they are written there", () => {
  const workflow = "jobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: make ${{ x }} | tee log\n";
  const [first] = json(".github/workflows/ci.yml", { ".github/workflows/ci.yml": workflow });
  expect(first).toEqual({
    ...{ line: 5, column: 14, endLine: 5, endColumn: 27, command: "make ${{ x }}", fate: "lost" },
    path: [
      expect.objectContaining({ kind: "option", message: expect.stringMatching(/pipefail is off.*bash -e/) }),
      expect.objectContaining({ kind: "dropped", line: 5, column: 30 }),
    ],
  });
  const recipes = json("Makefile", { Makefile: "a:\n\t-rm x\n\tcc y\n" });
  expect(recipes.map(({ fate }) => fate)).toEqual(["waived", "result"]);
});

test("a path leads into the sourced file that sets the option", () => {
  const files = { "b.sh": "#!/bin/bash\n. ./lib.sh\nmake\nmake install\n", "lib.sh": "\nset -e\n" };
  expect(json("b.sh:3", files)[0].path[0]).toMatchObject({ line: 2, filePath: expect.stringMatching(/lib\.sh$/) });
  expect(trace(["b.sh:3"], files).stdout).toContain("lib.sh:2:1 errexit is turned on here");
});

test("a library is traced under each script that sources it", () => {
  const files = {
    ".git/HEAD": "",
    "lib.sh": "helper() { make; make install; }\n",
    "b.sh": "#!/bin/bash\nset -e\n. ./lib.sh\nhelper\n",
    "c.sh": "#!/bin/bash\n. ./lib.sh\nhelper\n",
  };
  expect(trace(["lib.sh"], files).stdout).toContain("stops if called from b.sh:4; lost if called from c.sh:3");
});

test("reads standard input, a file that the config ignores, and one whose name ends like a line", () => {
  expect(trace(["-"], {}, { input: SCRIPT }).stdout).toContain("lost stops 3");
  expect(json("a.sh", { ".exitlintrc.json": '{ "ignores": ["a.sh"] }' })).toHaveLength(3);
  expect(json("b:1", { "b:1": SCRIPT })).toHaveLength(3);
});

test("the file's text stays text", () => {
  const { stdout } = trace(["b.sh"], { "b.sh": "#!/bin/sh\nmake | tee '\x1b[2J##[error]x'\n" });
  expect(stdout).toContain("\\x1b[2J");
  expect(stdout).not.toContain("\x1b");
  expect(stdout).not.toContain("##[error]");
});

test("traces around a syntax error, and says so", () => {
  const { status, stdout, stderr } = trace(["b.sh"], { "b.sh": `${SCRIPT}if\n` });
  expect([status, stdout.includes("waived 4")]).toEqual([1, true]);
  expect(stderr).toMatch(/^exitlint: b\.sh:5:/);
});

test("a line on which nothing can fail is no error", () => {
  const { status, stdout, stderr } = trace(["a.sh:2", "-f", "json"]);
  expect([status, stdout]).toEqual([0, "[]\n"]);
  expect(stderr).toContain("no command");
});

test.for(["A file", "One line"])("the manual's example under %j is real output", (heading) => {
  const [, args, output] = /^\$ exitlint (.*)\n([^]*)/.exec(exampleIn("trace.md", heading))!;
  expect(exitlint(`${CHECKOUT}/fixtures/trace`, args.split(" ")).stdout).toBe(output);
});

test("docs/trace.svg is what scripts/trace-picture.js draws today", () => {
  expect(readFileSync(`${CHECKOUT}/docs/trace.svg`, "utf8")).toBe(tracePicture());
});

describe("bad usage", () => {
  test.for<[string[], string]>([
    [[], "takes one file"],
    [["a.sh", "b.sh"], "takes one file"],
    [["."], "not a folder"],
    [["nope.sh"], "nope.sh: not traced"],
    [["a.sh:5"], "has no line 5: it has 4 lines"],
    [["a.sh", "--fix"], "takes no --fix"],
    [["a.sh", "-f", "sarif"], "sarif"],
    [["data.yml"], "holds no shell"],
  ])("%j", ([args, message]) => {
    const { status, stdout, stderr } = trace(args, { "data.yml": "a: 1\n" });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
  });
});
