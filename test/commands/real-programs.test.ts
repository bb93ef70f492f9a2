// Each table names only a command and a situation. What to expect comes from the catalogue, and the program decides.
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test, type TestContext } from "vitest";
import { printsOnFailure } from "../../src/commands/index.js";
import { BUILTINS } from "../../src/commands/programs/builtins.js";
import { needs } from "../support/programs.js";
import { factsFor, invocationOf, texts } from "./support.js";

/** A command, and what to run before it. */
type Row = string | [command: string, before: string];

const ERROR_PAGE = "<html><body>404 Not Found<br></body></html>\n";
const FILES = `
  printf 'b\\na\\n' >text; echo other >other; echo '{"a":false}' >data.json; mkdir folder; echo x >folder/file
  tar czf pack.tgz folder; gzip -k text
  git init -q -b main --template= .; git add text; git commit -qm first`;

const root = mkdtempSync(path.join(tmpdir(), "exitlint-programs-"));
const server = createServer((request, response) => {
  if (request.url === "/hang-up") return void request.socket.destroy();
  response.statusCode = request.url === "/file" ? 200 : 404;
  response.end(request.url === "/file" ? "content\n" : ERROR_PAGE);
});

function run(script: string, cwd: string, input = "") {
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    LC_ALL: "C",
    URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_CEILING_DIRECTORIES: root,
    GIT_AUTHOR_NAME: "test",
    GIT_COMMITTER_NAME: "test",
    EMAIL: "test@example.invalid",
  };
  const child = spawn("bash", ["--norc", "-c", script], { cwd, env, stdio: ["pipe", "pipe", "ignore"] });
  let output = "";
  child.stdout.on("data", (chunk) => (output += chunk));
  // A command that does not read its input may have closed it.
  child.stdin.on("error", () => {}).end(input);
  return new Promise<{ status: number | null; output: string }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, output }));
  });
}

const template = mkdtempSync(path.join(root, "template-"));
beforeAll(async () => {
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  expect((await run(`set -e; ${FILES}`, template)).status).toBe(0);
});
afterAll(() => {
  server.close();
  rmSync(root, { recursive: true });
});

/** A folder of its own for one row, in which `before` has run. */
async function prepare(context: TestContext, command: string, before: string | undefined) {
  const name = invocationOf(command).name!;
  if (!Object.keys(BUILTINS).some((names) => names.split(" ").includes(name))) needs(context, name);
  const cwd = mkdtempSync(path.join(root, "case-"));
  cpSync(template, cwd, { recursive: true });
  if (before) expect((await run(`set -e; ${before}`, cwd)).status, before).toBe(0);
  return cwd;
}

function table(title: string, rows: Row[], check: (command: string, cwd: string) => Promise<void>) {
  describe(title, () => {
    for (const row of rows) {
      const [command, before] = typeof row === "string" ? [row] : row;
      test(command, async (context) => check(command, await prepare(context, command, before)));
    }
  });
}

const CHANGED = "echo more >>text";

table(
  "a benign status",
  [
    "grep none text",
    "grep -c none text",
    "grep -v . text",
    "egrep -q none text",
    "zgrep none text.gz",
    "rg none text",
    "xargs grep none <<<text",
    "find text -exec grep none {} +",
    "sh -c 'grep none text'",
    "diff text other",
    "cmp -s text other",
    "sort -c text",
    "sed -n /a/q1 text",
    "awk '/a/ { exit 1 }' text",
    "jq -e .a data.json",
    "jq -e empty data.json",
    "expr 1 - 1",
    "test -f none",
    "read -r line </dev/null",
    "read -rd '' line <text",
    "getopts a flag",
    "compgen -G 'none*'",
    "shopt -q nullglob",
    "unalias none",
    "type no-such-program",
    "hash no-such-program",
    "which no-such-program",
    "command -v no-such-program",
    "printenv NO_SUCH_VARIABLE",
    "id no-such-user",
    "getent passwd no-such-user",
    "tty",
    "readlink text",
    "ls *.none",
    "mkdir folder",
    "rmdir folder",
    "mountpoint -q folder",
    "kill %1",
    "pgrep -x no-such-name",
    "pgrep -cx no-such-name",
    "pkill -0 -x no-such-name",
    "pidof no-such-name",
    "ps -C no-such-name",
    "timeout 0.05 tail -f text",
    "flock -n text flock -n text true",
    "dpkg -s no-such-package",
    "dpkg-query -W no-such-package",
    "dpkg --compare-versions 1 gt 2",
    "python3 -c 'import no_such_module'",
    "xmllint --xpath //none - <<<'<a/>'",
    ["make -q all", "printf 'all:\\n\\techo\\n' >Makefile"],
    ["patch -N text change", "diff -u text other >change || cp other text"],
    ["zip -u pack.zip text", "touch -d 2020-01-01 text; zip -q pack.zip text"],
    ["e2fsck -fy disk", "mkfs.ext2 -q disk 256; debugfs -w -R 'rmdir lost+found' disk"],
    "git commit -m again",
    ["git diff --exit-code", CHANGED],
    ["git -C . diff --quiet HEAD", CHANGED],
    ["git diff-index --quiet HEAD", CHANGED],
    "git diff --no-index text other",
    "git grep none",
    "git config no.key",
    "git config --get no.key",
    "git config --unset no.key",
    "git config --remove-section none",
    "git describe --tags",
    "git describe --always --exact-match",
    ["git symbolic-ref --short HEAD", "git checkout -q --detach"],
    ["git symbolic-ref -q HEAD", "git checkout -q --detach"],
    "git rev-parse --verify none",
    "git rev-parse -q --verify none",
    "git rev-parse --abbrev-ref @{u}",
    "git show-ref none",
    "git cat-file -e HEAD:none",
    "git check-ignore text",
    "git ls-files --error-unmatch other",
    "git ls-remote --exit-code . none",
    ["git merge-base --is-ancestor HEAD HEAD~", "git commit -qm second --allow-empty"],
    "git stash pop",
    "git merge --abort",
    "git branch -D none",
    "git tag -d none",
    "git remote remove none",
    "git remote get-url none",
    ["git remote add origin .", "git remote add origin ."],
  ],
  async (command, cwd) => {
    const { benign, failsOnlyOnFailure } = factsFor(command);
    expect(benign?.statuses).toContain((await run(command, cwd)).status);
    expect(failsOnlyOnFailure).toBe(false);
  },
);

table(
  "no benign status, where a flag or an operand takes it away",
  [
    "mkdir -p folder",
    "rm -f none",
    "readlink -f text",
    "id -u",
    "jq .a data.json",
    "awk '/a/ { exit }' text",
    "sed -n /none/p text",
    "git commit --allow-empty -m again",
    ["git diff", CHANGED],
    "git describe --always",
    "git config --default x no.key",
    "git config new.key value",
    "git ls-remote . none",
    "git tag -l none",
  ],
  async (command, cwd) => {
    expect(factsFor(command).benign).toBeUndefined();
    expect((await run(command, cwd)).status).toBe(0);
  },
);

table(
  "the status of a real failure",
  [
    "grep a none",
    "diff text none",
    "cmp text none",
    "ls none",
    "sort none",
    "sed p none",
    "awk 1 none",
    "jq . none",
    "jq .a.b.c data.json",
    "expr 1 +",
    "test a -eq 1",
    "tar xf none",
    "unzip none",
    "zip pack.zip none",
    "rsync none folder",
    "xargs false <text",
    "bash none",
    "make none",
    "timeout 0.05 sleep 5",
    "git log none",
    "git clone none copy",
    "git fetch none",
    "gpg --no-autostart --dearmor <text",
    'curl -f "$URL/none"',
    'curl "$URL/hang-up"',
    'wget "$URL/none"',
    'wget -t 1 "$URL/hang-up"',
  ],
  async (command, cwd) => {
    expect(factsFor(command).failureCodes).toContain((await run(command, cwd)).status);
  },
);

table(
  "a hidden failure, and the flag that brings it out",
  [
    'curl "$URL/none"',
    'curl -sSLo file "$URL/none"',
    'curl -ofile "$URL/none"',
    'curl -H -f -X POST -d a=1 "$URL/none"',
    "jq .a data.json",
    "find folder -type f -exec false {} \\;",
    "script -qc false /dev/null",
    "find . -name none",
    "git tag -l none",
    "git branch --list none",
    "git status --porcelain",
    ["git diff", CHANGED],
    "git ls-remote . none",
    "gpg --no-autostart --export none",
    ["make -i", "printf 'all:\\n\\tfalse\\n' >Makefile"],
  ],
  async (command, cwd) => {
    const { hides } = factsFor(command);
    expect(hides).toBeDefined();
    expect((await run(command, cwd)).status).toBe(0);
    if (!hides?.flag) return;
    const { text, after } = hides.flag;
    const mended = `${command.slice(0, after.end)} ${text}${command.slice(after.end)}`;
    expect(factsFor(mended).hides).toBeUndefined();
    expect((await run(mended, cwd)).status).not.toBe(0);
  },
);

table(
  "no hidden failure",
  [
    'curl -fsSL "$URL/none"',
    'curl --fail-with-body "$URL/none"',
    'wget -q "$URL/none"',
    "find folder -exec false {} +",
  ],
  async (command, cwd) => {
    expect(factsFor(command).hides).toBeUndefined();
    expect((await run(command, cwd)).status).not.toBe(0);
  },
);

table(
  "what it prints although it fails",
  [
    "grep -c none text",
    "grep -qc none text",
    "grep none text",
    "rg -c none text",
    "pgrep -cx no-such-name",
    `curl -so /dev/null -w '%{http_code}' "$URL/hang-up"`,
  ],
  async (command, cwd) => {
    const { status, output } = await run(command, cwd);
    expect(status).not.toBe(0);
    expect(output.trim()).toBe(printsOnFailure(invocationOf(command)) ?? "");
  },
);

table(
  "what it rejects on its input",
  [
    "cat",
    "tee copy",
    "sort",
    "sed s/a/b/",
    "awk 1",
    "cut -f1",
    "tr a b",
    "wc -l",
    "head -1",
    "base64",
    "base64 -d",
    "sha256sum",
    "sha256sum -c",
    "gzip",
    "gzip -d",
    "gzip -t",
    "gunzip",
    "zcat",
    "xz -d",
    "tar xz",
    "tar -xzf -",
    "tar xJf -",
    "tar x",
    "tar tf -",
    "cpio -i",
    "jq .",
    "jq -R .",
    "xmllint --noout -",
    "patch -p1",
    "git apply",
    "bash",
    "sh -s -- --yes",
    "python3 -",
    "python3 -m json.tool",
    "python3 -c 'import json, sys; json.load(sys.stdin)'",
    "perl",
    "perl -pe s/a/b/",
    "openssl x509 -noout",
    "gpg --no-autostart --dearmor",
    "sqlite3 base",
    "read -r line",
    "xargs echo",
    "xargs touch --",
    "xargs -r touch --",
  ],
  async (command, cwd) => {
    const { rejects, readsStdin } = factsFor(command);
    const fails = async (input: string) => (await run(command, cwd, input)).status !== 0;
    const [empty, broken] = [await fails(""), await fails(command.startsWith("xargs") ? "word" : ERROR_PAGE)];
    expect(readsStdin).toBe(true);
    expect(rejects).toBe(empty && broken ? "both" : empty ? "empty" : broken ? "broken" : undefined);
  },
);

table(
  "whether it stops reading early",
  [
    "head -1",
    "head -c 10",
    "head -n -1",
    "tail -1",
    "grep 1",
    "grep -c 1",
    "grep -q 1",
    "grep -m1 1",
    "grep -l 1",
    "grep -e -q",
    "rg -q 1",
    "sed 1q",
    "sed -n '/1/{p;q}'",
    "sed -n 1p",
    "sed 's/q/ q /'",
    "awk '{ print; exit }'",
    "awk 'END { exit 0 }'",
    "od -N 4",
    "dd count=1",
    "cmp - text",
    "read -r line",
    "sort",
    "wc -l",
  ],
  async (command, cwd) => {
    const { output } = await run(`seq 100000 | ${command} >copy; echo "\${PIPESTATUS[0]}"`, cwd);
    expect(factsFor(command).stopsEarly).toBe(output !== "0\n");
  },
);

table(
  "an empty operand",
  [
    'mkdir -p ""',
    'touch ""',
    'chmod +x ""',
    'cp "" folder',
    'mv "" folder',
    'rm ""',
    'rm -f ""',
    'cat ""',
    'ls ""',

    'cd ""',
    'echo ""',

    'realpath ""',
    'stat ""',

    'diff "" text',
    'source ""',
    'unzip ""',
    'curl ""',
    'wget ""',
    'git clone ""',
    'git checkout ""',
  ],
  async (command, cwd) => {
    const statuses = [(await run(command, cwd)).status, (await run(command.replace('""', ""), cwd)).status];
    expect(factsFor(command).needsOperands).toBe(!statuses.includes(0));
  },
);

table(
  "the files that it writes",
  [
    "mkdir -m 700 new",
    "touch -d 2020-01-01 new",
    "cp -r folder new",
    "install -m 644 text new",
    "ln -s text new",
    "tee -a new",
    "sort -o new text",
    "dd if=text of=new",
    "tar czf new folder",
    "tar -C folder --file=new -c file",
    "zip -qr new.zip folder",
    "rsync -a --exclude x folder/ new",
    "git clone -q -b main . new",
    "git archive -o new HEAD",
    "openssl rand -out new 4",
    'curl -sSLo new "$URL/file"',
    'curl -onew "$URL/file"',
    'wget -qO new "$URL/file"',
    'wget --output-document=new "$URL/file"',
  ],
  async (command, cwd) => {
    const [file, ...others] = texts(factsFor(command).writes)!;
    expect(others).toEqual([]);
    expect(existsSync(path.join(cwd, file!))).toBe(false);
    expect((await run(command, cwd)).status).toBe(0);
    expect(existsSync(path.join(cwd, file!))).toBe(true);
  },
);

table(
  "the files that it needs",
  [
    "cat text",
    "grep -A 1 a text",
    "grep -e a text",
    "sed -n -e p text",
    "awk -F : -v a=1 1 text",
    "jq --arg a b . data.json",
    "head -n 1 text",
    "cut -d : -f 1 text",
    "cp text new",
    "cp -t folder text",
    "chmod 644 text",
    "chmod -x text",
    "tar xzf pack.tgz -C folder",
    "gunzip -c text.gz",
    "cd folder",
  ],
  async (command, cwd) => {
    const [file, ...others] = texts(factsFor(command).reads)!;
    expect(others).toEqual([]);
    expect((await run(command, cwd)).status).toBe(0);
    rmSync(path.join(cwd, file!), { recursive: true });
    expect((await run(command, cwd)).status).not.toBe(0);
  },
);

table(
  "what it destroys",
  ["rm -rf -- folder", "find folder -name file -delete", ["rsync -a --delete empty/ folder", "mkdir empty"]],
  async (command, cwd) => {
    expect(texts(factsFor(command).destroys)).toEqual(["folder"]);
    await run(command, cwd);
    expect(existsSync(path.join(cwd, "folder/file"))).toBe(false);
  },
);

table(
  "no output, or one line",
  [
    "cp text new",
    "sed -i s/a/b/ text",
    "gzip other",
    "tar xf pack.tgz",
    "grep -q a text",
    "grep -c . text",
    "head -n 1 text",
    "tail -1 text",
    "wc -l text",
    "sha256sum text",
    "mktemp -p .",
    "date +%s",
    "git rev-parse HEAD",
    "git symbolic-ref HEAD",
    "git diff --quiet",
    'curl -so new "$URL/file"',
    'wget -q "$URL/file"',
  ],
  async (command, cwd) => {
    const { status, output } = await run(command, cwd);
    expect(status).toBe(0);
    expect(factsFor(command).output).toBe(output === "" ? "none" : /^.+\n$/.test(output) ? "line" : output);
  },
);
