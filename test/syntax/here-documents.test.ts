import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { lintText } from "../../src/index.js";
import { parseAs, textsOf } from "./support.js";

const bashWarns = (text: string) => spawnSync("bash", ["-n"], { input: text }).stderr.includes("here-document");

test.for([
  ["cat <<EOF\ntext\nmake\n", "<<EOF", "`EOF` must stand alone on a line"],
  ["cat <<'EOF'\ntext\nEOF \nmake", "<<'EOF'", "`EOF` must stand alone on a line"],
  ["cat <<EOF\ntext\n\tEOF\nmake\n", "<<EOF", "`EOF` may not be indented"],
  ["cat <<-EOF\ntext\n  EOF\nmake\n", "<<-EOF", "`EOF` may be indented only with tabs"],
  ["cat <<A <<B\na\nA\nb\n", "<<B", "`B` must"],
  ["f() {\n  cat <<EOF\n  text\n  EOF\n}\nf\n", "<<EOF", "`EOF` may not be indented"],
  ["a=$(cat <<EOF\ntext\n  EOF\n)\nmake\n", "<<EOF", "`EOF` may not be indented"],
])("%j is never closed", ([text, place, message]) => {
  expect(bashWarns(text)).toBe(true);
  for (const dialect of ["bash", "sh"] as const) {
    const script = parseAs(text, dialect);
    expect(textsOf(script, script.problems)).toEqual([place]);
    expect(script.problems[0].message).toContain(message);
  }
});

test.for(["cat <<EOF\ntext\nEOF", "cat <<EOF\n\n", "exit 0\ncat <<EOF\npayload\n", "echo $((1 <<2))\nmake\n"])(
  "%j hides nothing that runs",
  (text) => {
    expect(parseAs(text).problems).toEqual([]);
  },
);

test.for([
  ["a.zsh", "cat <<EOF\nmake\n", 1],
  ["Dockerfile", "FROM debian\nRUN <<EOF\nmake\nRUN make\n", 2],
  [
    ".github/workflows/a.yml",
    "jobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - run: |\n          cat <<E\n            E\n",
    6,
  ],
])("in %s it fails the check", async ([filePath, text, line]) => {
  expect((await lintText(text, { filePath, config: {} })).messages).toMatchObject([{ fatal: true, line }]);
});
