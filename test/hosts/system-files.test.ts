import { describe, expect, test } from "vitest";
import { inserted, only, summaries, withPipefail } from "./support.js";

describe("cron", () => {
  test.each([
    ["crontab", "*/5 0-3 * jan mon-fri backup now", "sh tolerated: backup now"],
    ["etc/cron.d/a", "@daily backup now", "sh tolerated: now"],
    ["a.cron", "0 0 * * * root a", "sh tolerated: a"],
    ["cron.d/a", "0 0 * * * a | b", "sh tolerated: a | b"],
    ["crontab", "SHELL=/bin/bash\n0 0 * * * a \\%F \\n%input", "bash tolerated: a %F \\n"],
  ])("%s: %j", async (name, text, expected) => expect(await summaries(name, text)).toEqual([expected]));

  test.each(["crontab.md", "crontab.go", "man/crontab.5"])("%s is only about cron", async (name) => {
    expect(await summaries(name, "0 0 * * * a\n")).toEqual([]);
  });
});

describe("systemd", () => {
  test.each([
    ["ExecStart=/bin/bash -o pipefail -ec 'a'", ["bash errexit pipefail: a"]],
    ['ExecStop=-/usr/bin/env sh -c "a $$x $y ${z} %i 1%% \\"\\d\\""', ['sh tolerated: a $x $y «${z}» «%i» 1% "\\d"']],
    ["ExecStart=:/bin/sh -c 'a $$ ${x}'", ["sh: a $$ ${x}"]],
    ["ExecStart=@/bin/sh name -c 'a'", ["sh: a"]],
    ["ExecStart=/bin/sh \\\n# b\n  -c 'a \\\n  b'", ["sh: a    b"]],
    ["ExecStart=/bin/sh -e tool.sh -c a\nExecStop=/bin/a | b", []],
    ["Description=a \\\nExecStart=/bin/sh -c a", []],
  ])("%j", async (text, expected) => expect(await summaries("a.service", text)).toEqual(expected));

  test("`${PIPESTATUS[0]}` is known to be systemd's", async () => {
    const { holes } = await only("a.service", "ExecStart=/bin/bash -c 'a | b; exit ${PIPESTATUS[0]}'");
    expect(holes).toMatchObject([{ shadows: { shellText: "${PIPESTATUS[0]}" } }]);
  });

  test("the suggestion changes the shell", async () => {
    const text = "ExecStart=-/bin/sh -ec 'a'";
    expect(withPipefail(text, await only("a.service", text))).toBe("ExecStart=-/bin/bash -o pipefail -ec 'a'");
  });
});

describe("RPM", () => {
  test.each([
    [
      "%build\n%configure %{?x:%{y}} %(z)\ndate +%Y 1%%\n%files\nb",
      ["bash errexit: «%configure» «%{?x:%{y}}» «%(z)»\ndate +%Y 1%"],
    ],
    ["%check\na \\\n%if x\n  b \\\n%else\n  c \\\n%endif\n  d", ["bash errexit: a \\\n  b \\\n  c \\\n  d"]],
    ["%prep\n%global x \\\n  b\n%define y %{expand:\n%post\n}\n%{__rm} a", ["bash errexit: rm a"]],
    ["%install\na", ["bash errexit: a\n«%__spec_install_post»"]],
    ["%pre -n x\na\n%post\nb\n%triggerin -p /bin/zsh -- x\nc", ["bash: a", "bash tolerated: b", "zsh tolerated: c"]],
    ["%post -p <lua>\na()\n%postun -p /sbin/ldconfig\n%changelog\n- a", []],
  ])("%j", async (text, expected) => expect(await summaries("a.spec", text)).toEqual(expected));
});

test("an option for a whole RPM section is turned on outside its conditionals", async () => {
  const text = "%build\n# a\n%if x\nb\n%endif\nc\n";
  const snippet = await only("a.spec", text);
  expect(inserted(text, snippet, 4, "set -o pipefail\n")).toBe(text.replace("#", "set -o pipefail\n#"));
  expect(inserted(text, snippet, 5, " -o pipefail")).toBeUndefined();
});

describe("Vim", () => {
  test.each([
    ["a.vim", 'set nu sp=>%s\\ 2>&1 " b', ["sh: «'makeprg'» >«%s» 2>&1"]],
    ["a.vim", "if x | setlocal makeprg=a\\ %:r\\\\\\|b\\ $* | endif", ["sh: a «%:r»|b «$*»"]],
    ["a.vim", "set shell=zsh\nlet &shellpipe = '| tee ''a'''", ["zsh: «'makeprg'» | tee 'a' «%s»"]],
    ["a.vim", "CompilerSet makeprg=a", ["sh: a"]],
    ["init.lua", "vim.opt_local.makeprg = 'a \\\\| b'", ["sh: a | b"]],
    ["a.vim", "let &makeprg = 'a ' . b\n\" set makeprg=a\nset shellpipe=\nmap x :set mp=a<CR>", []],
    ["a.vim", "set shell=fish sp=\\|tee", []],
  ])("%s: %j", async (name, text, expected) => expect(await summaries(name, text)).toEqual(expected));
});
