import { describe, expect, test } from "vitest";
import { fixText } from "../../src/index.js";
import { needs } from "../support/programs.js";
import { extract, inserted, only } from "./support.js";
import { fixture, runAmong } from "./workspace.js";

/** Every sign that one of the hosts takes for its own. */
const AWKWARD = ` "$x" '\${y}' \`z\` {{a}} {b} #{c} #@d %s 100% \\n \\ | é`;

/** A shell that only prints the script that it is given. */
const SHOWS_SCRIPT = { ksh: '#!/bin/sh\nprintf "<<%s>>" "$2"\n' };

const python = (string: string) => `import subprocess\nsubprocess.run(["ksh", "-c", ${string}])\n`;
const ruby = (string: string, after = "") => `system("ksh", "-c", ${string})\n${after}`;
const node = (string: string) =>
  `require("child_process").spawnSync("ksh", ["-c", ${string}], { stdio: "inherit" });\n`;

describe.for([
  ["python3", "a.py", python(String.raw`"a \x41\101\u00e9\t\d\\ \"\'" 'b'`)],
  ["python3", "a.py", python(String.raw`r'''a \n "'''`)],
  ["python3", "a.py", python('f"""a {{x}} \\\n b"""')],
  ["python3", "a.py", python(`("a {{x}} 1%%" % ()).format()`)],
  ["ruby", "a.rb", ruby(String.raw`"a \x41\101\u{e9}\s\e\d\#{x} é"`)],
  ["ruby", "a.rb", ruby(String.raw`'a \n \' \\'`)],
  ["ruby", "a.rb", ruby(String.raw`%Q(a (b) \) "c")`)],
  ["ruby", "a.rb", ruby("<<~END", "  a \\t\n\n    b\nEND\n")],
  ["ruby", "a.rb", ruby("<<-'END'", "  a \\t #{x}\n  END\n")],
  ["node", "a.cjs", node(String.raw`"a \x41\u{1F600}\t\d\a" + '\''`)],
  ["node", "a.cjs", node("`a \\${x} \\` \\\n b\n`")],
] as const)("%s (%#)", ([program, name, file]) => {
  const received = (text: string) => runAmong({ ...SHOWS_SCRIPT, [name]: text }, program, [name]).stdout;

  test("gives the shell the text that is read, and that of an edit", async (context) => {
    needs(context, program);
    const snippet = await only(name, file);
    expect(received(file)).toBe(`<<${snippet.text}>>`);
    const at = snippet.text.indexOf("a") + 1;
    const edited = inserted(file, snippet, at, AWKWARD)!;
    expect(received(edited)).toBe(`<<${snippet.text.slice(0, at)}${AWKWARD}${snippet.text.slice(at)}>>`);
  });
});

const NEOVIM = ["--headless", "-i", "NONE", "-u", "vimrc", "-c", "silent make", "-c", "execute 'cquit' v:shell_error"];
const RPMBUILD = ["-bi", "--nodeps", "--define", "_topdir %(pwd)", "--define", "_tmppath %(pwd)", "kit.spec"];

test.for([
  'set makeprg=a\\ \\\\\\|\\ b\\ \\\\%\\ \\"c\\" shellpipe=\n',
  "let &makeprg = 'a ''b'' \\| c'\nset shellpipe=\n",
])("Neovim gives the shell the text that is read from %j, and that of an edit", async (settings, context) => {
  needs(context, "nvim");
  const shell = { ksh: '#!/bin/sh\nprintf "<<%s>>" "$2" >script\n' };
  const run = "nvim --headless -i NONE -u vimrc -c 'silent make' -c quit >/dev/null 2>&1; cat script";
  const received = (text: string) => runAmong({ ...shell, vimrc: `set shell=ksh\n${text}` }, "sh", ["-c", run]).stdout;
  const snippet = await only("vimrc", settings);
  expect(received(settings)).toBe(`<<${snippet.text} >>`);
  const text = ` "x" 'y' | z 1% #`;
  expect(received(inserted(settings, snippet, 1, text)!)).toBe(`<<a${text}${snippet.text.slice(1)} >>`);
});

test("rpm expands a section to the text that is read, and to that of an edit", async (context) => {
  needs(context, "rpmspec");
  const file = `${fixture("code/kit.spec").split("%check")[0]}%build\na 1%% +%Y \\\n%if 1\n  b\n%endif\n`;
  const expanded = (text: string) =>
    runAmong({ "a.spec": text }, "rpmspec", ["--parse", "a.spec"]).stdout.split("%build\n")[1];
  const snippet = await only("a.spec", file);
  expect(expanded(file)?.replace(/\n+/g, "\n")).toBe(`${snippet.text}\n`);
  expect(expanded(inserted(file, snippet, 1, " %{name}")!)).toMatch(/^a %\{name\} 1%/);
});

test("systemd splits a command line into the words that are read", async (context) => {
  needs(context, "systemd-analyze");
  const file = String.raw`[Service]
ExecStart=:/bin/sh -c 'a \'b\' "c" \x41\\ 1%% \
# Left out.
  d'"e"
`;
  const scriptIn = (text: string) => {
    const dump = runAmong({ "a.service": text }, "env", [
      "SYSTEMD_LOG_LEVEL=debug",
      "systemd-analyze",
      "verify",
      "./a.service",
    ]);
    // The dump quotes each word for a shell.
    return /Command Line: \/bin\/sh -c "(.*)"/.exec(dump.stdout)?.[1]?.replace(/\\(.)/g, "$1");
  };
  const snippet = await only("a.service", file);
  expect(scriptIn(file)).toBe(snippet.text);
  expect(scriptIn(inserted(file, snippet, 1, AWKWARD)!)).toBe(`a${AWKWARD}${snippet.text.slice(1)}`);
});

const bashInNode = (text: string) => text.replace("`);", '`, { shell: "bash" });');
const bashInRuby = (text: string) => text.replace('system("make', 'system("bash", "-c", "make');

test.for([
  ["build.py", "python3", ["build.py"], undefined],
  ["build.rb", "ruby", ["build.rb"], bashInRuby],
  ["build.mjs", "node", ["build.mjs"], bashInNode],
  ["kit.spec", "rpmbuild", ["--define", "_buildshell /bin/bash", ...RPMBUILD], undefined],
] as const)("%s loses a failure until it is repaired", async ([name, program, args, adapt], context) => {
  needs(context, program);
  const before = (adapt ?? String)(fixture(`code/${name}`));
  const passes = (text: string, status: number) =>
    runAmong({ [name]: text, make: `#!/bin/sh\nexit ${status}\n` }, program, [...args]).status === 0;
  const { output } = await fixText(before, { filePath: `/project/${name}`, config: {}, unsafe: true });
  expect([passes(before, 3), passes(output, 3), passes(output, 0)]).toEqual([true, false, true]);
});

test("rpmbuild stops at a failure in a section, as errexit says", async (context) => {
  needs(context, "rpmbuild");
  const file = fixture("code/kit.spec").replace(/^make .*/m, "false\ntrue");
  expect((await extract("kit.spec", file)).snippets[0]!.setup.options.errexit).toBe("on");
  expect(runAmong({ "kit.spec": file }, "rpmbuild", RPMBUILD).stderr).toContain("Bad exit status");
});

test.for([
  ["2>&1\\|\\ tee", 0],
  [">%s\\ 2>&1", 3],
] as const)("with shellpipe=%s, a failing :make leaves status %i", ([value, status], context) => {
  needs(context, "nvim");
  const files = { vimrc: `set shell=/bin/sh shellpipe=${value}\n`, make: "#!/bin/sh\nexit 3\n" };
  expect(runAmong(files, "nvim", NEOVIM).status).toBe(status);
});
