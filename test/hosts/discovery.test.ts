import { expect, test } from "vitest";
import { hostsFor, kindByName } from "../../src/linter/file-kind.js";
import { tryExtract } from "./support.js";

test.each([
  ...["Makefile", "a/GNUmakefile", "makefile", "rules.mk", "Makefile.in", "src/Makefile.am", "Makefile.common"],
  ...["Dockerfile", "a/Containerfile", "api.Dockerfile", "Dockerfile.dev", "Dockerfile-alpine", "Dockerfile.go"],
  ...["package.json", "C:\\repo\\package.json", "site.yml", "roles/a/tasks/main.yaml"],
])("%s may hold shell", (path) => {
  expect(kindByName(path)).toBe("host");
});

test.each([
  ...["Makefile.PL", "Makefile.toml", "Makefile.win32", "docs/makefile.md", "NotAMakefile", "Makefile/notes"],
  ...["dockerfile.go", "dockerfile_test.go", "Dockerfile.md", "Dockerfile.dockerignore"],
  ...["package-lock.json", "my-package.json", "run.sh"],
])("%s does not", (path) => {
  expect(kindByName(path)).not.toBe("host");
});

test.each([
  ["compose.yml", "services:\n  a:\n    image: b\n"],
  ["chart/templates/job.yaml", "{{- if .Values.x }}\nkind: Job\n{{- end }}\n"],
  [".github/dependabot.yml", "version: 2\n"],
  ["package.json", '{ "name": "x" }'],
])("%s is passed over without a parse", (path, text) => {
  expect(hostsFor(path, text)).toEqual([]);
});

test.each([
  ["users.yml", "admin:\n  shell: /bin/bash\n"],
  ["template.yml", "{% if x %}\n- shell: a | b\n{% endif %}: [\n"],
  ["operator.yaml", "spec:\n  displayName: Operator\n  script: a | b\n"],
  ["action.yml", "runs:\n  using: node20\ninputs:\n  run: {}\n"],
  ["Dockerfile.py", 'from a import b\nTEXT = """\nRUN a | b\n"""\n'],
])("%s looks like a host and turns out to be none", async (path, text) => {
  expect(hostsFor(path, text)).not.toEqual([]);
  expect(await tryExtract(path, text)).toBeUndefined();
});

test.each([
  [".github/workflows/a.yml", "jobs:\n  a:\n    steps:\n      - run: a: b\n", 4, /^Invalid YAML: /],
  [".gitlab-ci.yml", "a:\n  script: 'b\nc:\n  script: 'd'\n", 2, /Missing closing 'quote/],
  [".gitlab-ci.yml", "a:\n  script: *missing\n", 2, /no anchor `missing`/],
  [".circleci/config.yml", "jobs:\n  a:\n\tsteps: [run: a]\n", 3, /^Invalid YAML: /],
  ["azure-pipelines.yml", "steps:\n- bash: a\n  - bash: b\n", 3, /^Invalid YAML: /],
  ["roles/a/tasks/main.yml", "- name: a\n  shell: b: c\n", 2, /^Invalid YAML: /],
  ["package.json", '{\n"scripts": {\n"a": "b"\n"c": "d"}}', 4, /^Invalid JSON: comma expected\.$/],
  ["Makefile", "A = 1\nifdef B\nall:\n\ta\n", 2, /no `endif`/],
  ["Makefile", "all:\n\ta\nendif\n", 3, /no conditional/],
  ["Makefile", "A = 1\ndefine B\nb\n", 2, /no `endef`/],
  ["Makefile", "all:\n    go test\n", 2, /needs a tab/],
  ["Dockerfile", "FROM a\nRUN <<EOF\nb\n", 2, /no closing `EOF`/],
  ["Dockerfile", "FROM a\nSHELL bash -c\nRUN b\n", 2, /JSON array/],
  ["Dockerfile", "FROM a\nRUN b\n  && c\n", 3, /not a Dockerfile instruction/],
])("a broken %s gets a message with its position: %j", async (path, text, line, message) => {
  for (const saved of [text, text.replaceAll("\n", "\r\n")]) {
    const { problems } = (await tryExtract(path, saved))!;
    expect(problems).toHaveLength(1);
    expect(problems[0]!.message).toMatch(message);
    expect(saved.slice(0, problems[0]!.start).split("\n")).toHaveLength(line);
  }
});

test.each([
  [".gitlab-ci.yml", "# a\nj: # b\n  script: | # c\n    # shell\n    x\n  # d\n  tags: ['# no', x#y] # e", "abcde"],
  ["Makefile", "# a\nX = $(subst #,,y) \\# no # b\nall: # c\n\t@# d\n\tx # shell\nother: ; y # shell\n", "abcd"],
  ["Dockerfile", "# a\nFROM x\nRUN x \\\n  # b\n  y # shell\nRUN <<EOF\n# shell\nEOF\n", "ab"],
])("the comments of %s are told from the shell's", async (path, text, expected) => {
  const { comments } = (await tryExtract(path, text))!;
  expect(comments.map((comment) => comment.text.trim()).sort()).toEqual([...expected]);
  for (const comment of comments) expect(text.slice(comment.start, comment.end)).toBe(`#${comment.text}`);
});
