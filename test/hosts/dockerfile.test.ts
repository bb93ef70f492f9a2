import { expect, test } from "vitest";
import { counts, extract, inserted, only, replaced, setupOf, shown, withPipefail, written } from "./support.js";

const FILE = "Dockerfile";
const PIPEFAIL = 'SHELL ["/bin/bash", "-o", "pipefail", "-c"]';

test.each([
  ["sh", "FROM debian:12\nRUN set -o pipefail"],
  ["sh", "FROM python\nRUN echo 'set -o pipefail; a=(b)' > x && bash -o pipefail x # <(y)"],
  ["sh", "FROM python\nRUN cat <<EOF > x\nset -o pipefail\nEOF"],
  ["sh", "FROM python\nRUN (set -o pipefail) && set -o pipefail; [[ a ]]"],
  ["bash", 'FROM example/base\nRUN a | b; exit "${PIPESTATUS[0]}"'],
  ["ash", "FROM python\nRUN set -o errexit -uo pipefail"],
  ["ash", "FROM debian:13\nRUN set -o pipefail"],
  ["ash", "FROM ubuntu:22.04\nRUN ln -sf bash /bin/sh\nRUN set -o pipefail"],
  ["ash", "from --platform=$X docker.io/library/golang:1-alpine\nrun a"],
  ["ash", "ARG BASE=alpine:3\nFROM ${BASE}\nRUN a"],
  ["bash", "FROM fedora:41\nRUN a"],
  ["sh", "FROM example/base:${TAG}\nRUN a"],
  ["sh errexit? pipefail?", "ARG BASE\nFROM $BASE\nRUN a"],
  ["bash pipefail", `FROM debian\n${PIPEFAIL}\nRUN a`],
  ["bash pipefail", `FROM debian AS Base\n${PIPEFAIL}\nFROM alpine\nFROM base\nRUN a`],
  ["sh", `FROM debian AS base\n${PIPEFAIL}\nFROM debian\nRUN a`],
  ["sh", `FROM debian AS base\nFROM base\n${PIPEFAIL}\nFROM base\nRUN a`],
  ["ash errexit", 'FROM alpine\nSHELL ["/bin/sh", "-exc"]\nONBUILD RUN a'],
  ["bash", 'FROM a\nSHELL ["conda", "run", "-n", "x", "/bin/bash", "-c"]\nRUN a'],
  ["bash pipefail", 'FROM a\nSHELL ["bash", "-c"]\nENV SHELLOPTS=pipefail\nRUN a'],
  ["bash errexit", 'FROM a\nRUN ["bash", "-ec", "a"]'],
  ["bash errexit", `FROM a\n${PIPEFAIL}\nRUN <<EOF\n#!/usr/bin/env -S bash -e\na\nEOF`],
  ["bash errexit", "FROM a\nRUN <<EOF bash -ex\na\nEOF"],
])("%s: %j", async (expected, text) => {
  expect(setupOf((await extract(FILE, text)).snippets.at(-1)!)).toBe(expected);
});

test.each([
  'FROM a\nRUN ["make", "-c", "a | b"]',
  'FROM a\nSHELL ["powershell", "-Command"]\nRUN a | b',
  "FROM mcr.microsoft.com/windows/servercore:ltsc2022\nRUN a | b",
  "# escape=`\nFROM a\nRUN a | b",
  "FROM a\n# hadolint shell=powershell\nRUN a | b",
  "# hadolint shell=cmd\nFROM a\nRUN a | b",
  "FROM a\nRUN a | b\nRUN a ; Remove-Item b",
  "FROM a\nRUN & C:/a.ps1",
  "FROM a\nRUN powershell -Command a | b",
  "FROM a\nRUN <<EOF\n#!/usr/bin/env python3\nprint(1 | 2)\nEOF",
])("no shell: %j", async (text) => {
  expect(await counts(FILE, text)).toEqual({ read: 0, skipped: 0 });
});

test.each([
  ["RUN a \\  \n\n  # note \\\n  && b", "a   && b"],
  ['RUN --mount=type=cache,target="/a b" \\\n --network=none a --x', "a --x"],
  ["RUN ['a', 'b']", "['a', 'b']"],
  ["RUN [ -f a ] && b", "[ -f a ] && b"],
  ['RUN echo "a <<X b" $((1 <<2))\nCMD c', 'echo "a <<X b" $((1 <<2))'],
  ["RUN <<-'EOF'\n\ta \\\n\t# kept\n\tEOF", "a \\\n# kept"],
  ["RUN cat <<A >a && cat <<B\n1\nA\n2\nB", "cat <<A >a && cat <<B\n1\nA\n2\nB"],
  ["RUN bash x.sh <<EOF\na\nEOF", "bash x.sh <<EOF\na\nEOF"],
  ["RUN sh -ec cat <<EOF\na\nEOF", "sh -ec cat <<EOF\na\nEOF"],
  ["RUN tee /bin/sh <<EOF\na\nEOF", "tee /bin/sh <<EOF\na\nEOF"],
  ["COPY <<EOF /a\nRUN no\nEOF\nRUN a", "a"],
])("the shell gets the text of %j", async (text, expected) => {
  expect((await only(FILE, `FROM debian\n${text}\n`)).text).toBe(expected);
});

test("the escape directive counts only at the top", async () => {
  expect((await only(FILE, "# syntax=x\n# escape=`\nFROM debian\nRUN a \\ `\n b")).text).toBe("a \\  b");
  expect((await only(FILE, "# note\n# escape=`\nFROM debian\nRUN a \\\n b")).text).toBe("a  b");
});

test("edits keep continuations and comments, or are refused", async () => {
  const file = "FROM a\nRUN é; \\\n  # note\n  b; c\n";
  const snippet = await only(FILE, file);
  expect(written(file, snippet, "b; c")).toBe("b; c");
  expect(replaced(file, snippet, "é;   b", "{ é;   b; }")).toBe("FROM a\nRUN { é; \\\n  # note\n  b; }; c\n");
  expect(replaced(file, snippet, "é;   b", "x")).toBeUndefined();
  expect(inserted(file, snippet, 0, "set -e\n")).toBeUndefined();
});

test("a here-document takes new lines, indented like its own", async () => {
  const file = "FROM a\nRUN <<-EOF\n\ta\nEOF\n";
  const snippet = await only(FILE, file);
  expect(snippet.setup.multiline).toBe(true);
  expect(inserted(file, snippet, 0, "set -e\n")).toBe("FROM a\nRUN <<-EOF\n\tset -e\n\ta\nEOF\n");
});

test("pipefail comes from a SHELL line that keeps the flags in force", async () => {
  const plain = "FROM debian\nRUN a | b\n";
  expect(withPipefail(plain, await only(FILE, plain))).toBe(`FROM debian\n${PIPEFAIL}\nRUN a | b\n`);
  const flagged = 'FROM debian\nSHELL ["sh", "-ec"]\nRUN a | b\n';
  expect(withPipefail(flagged, await only(FILE, flagged))).toContain('"pipefail", "-ec"]\nRUN');
});

test("a template's values are holes, and its own lines are no errors", async () => {
  const snippet = await only("Dockerfile.j2", "FROM debian\n{% block x %}\nRUN a {{ b }}\n{% endblock %}\n");
  expect(shown(snippet)).toBe("a «{{ b }}»");
});

test.each(["Dockerfile-windows", "nanoserver.Dockerfile", "windows/Dockerfile"])(
  "%s is for Windows, unless its image is known not to be",
  async (name) => {
    expect((await extract(name, "FROM base\nRUN a | b\n")).snippets).toEqual([]);
    expect((await extract(name, "FROM alpine\nRUN a | b\n")).snippets).toHaveLength(1);
  },
);

test("PowerShell that a Linux shell starts is no sign of Windows", async () => {
  expect(setupOf(await only(FILE, "FROM a\nRUN pwsh -c 'a; Install-Module $env:B'\n"))).toBe("sh");
});

test.each([
  ["sh", "sh -s <<'EOF'"],
  ["bash errexit", "bash --login -es -- -c a <<EOF"],
  ["bash pipefail", "a && sudo -u b /usr/bin/env bash -o nounset -o pipefail - <<EOF > log && c"],
  ["bash errexit", "cat <<EOF | bash -e"],
  ["bash tolerated", "bash <<EOF || true"],
])("%s: the body of RUN %s", async (expected, line) => {
  const { snippets } = await extract(FILE, `FROM debian:12\n${PIPEFAIL}\nRUN ${line}\na | b\nEOF\n`);
  expect(snippets.slice(1).map((snippet) => [setupOf(snippet), snippet.text])).toEqual([[expected, "a | b"]]);
});

test("under an unquoted delimiter the outer shell expands first, and repairs are escaped from it", async () => {
  const file = "FROM a\nRUN bash <<-EOF\n\ta $(b) $c\n\td \\$? $?\n\tEOF\n";
  const snippet = (await extract(FILE, file)).snippets[1]!;
  expect(shown(snippet)).toBe("a «$(b)» «$c»\nd $? «$?»");
  expect(snippet.holes.map(({ shadows }) => shadows?.shellText)).toEqual([undefined, undefined, "$?"]);
  expect(written(file, snippet, "d $?")).toBe("d \\$?");
  expect(inserted(file, snippet, 0, "e=$?\n")).toContain("\n\te=\\$?\n\ta $(b)");
});

test("under a quoted delimiter the body is the script", async () => {
  const file = "FROM a\nRUN bash <<'EOF'\na \\$b $?\nEOF\n";
  const snippet = (await extract(FILE, file)).snippets[1]!;
  expect(shown(snippet)).toBe("a \\$b $?");
  expect(inserted(file, snippet, 0, "e=$?; ")).toContain("\ne=$?; a");
});

test.each(["python:3.12", "debian:13", "ubuntu", "postgres:17"])(
  "sh in %s is dash, whatever the script needs",
  async (image) => {
    expect((await only(FILE, `FROM ${image}\nRUN a | b; exit $PIPESTATUS\n`)).setup.dialect).toBe("sh");
  },
);

test.each(["\\EOF", 'E"O"F', "'EO'F"])("the delimiter %s is read as a shell word", async (word) => {
  expect((await only(FILE, `FROM debian\nRUN cat <<${word} >f\nhello\nEOF\n`)).text).toContain("hello\nEOF");
});

test.each([
  [FILE, "dockcross/windows-static-x64", "make", 1],
  ["windows-x64/Dockerfile", "example/base", "apt-get install mingw-w64", 1],
  ["windows-x64/Dockerfile", "example/base", "make", 0],
  [FILE, "mcr.microsoft.com/windows/server:2022", "make", 0],
  [FILE, "example/tool:1-windows", "make", 0],
])("%s from %s with %s has %i pieces of shell", async (path, image, command, read) => {
  expect(await counts(path, `FROM ${image}\nRUN ${command}\n`)).toEqual({ read, skipped: 0 });
});
