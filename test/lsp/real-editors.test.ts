import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { exampleIn } from "../support/manual.js";
import { needs } from "../support/programs.js";
import { CHECKOUT, MAIN } from "../support/checkout.js";
import { project } from "../support/project.js";
import { FAULTY } from "../support/sample-files.js";

/** `setup` is the editor's config from the manual, which the arguments name as "setup.*". */
function expectRepairIn(editor: string, args: string[], setup: Record<string, string>) {
  const cwd = project({ "a.sh": FAULTY, ...setup });
  symlinkSync(MAIN, path.join(cwd, "exitlint"));
  const env = { HOME: cwd, PATH: `${cwd}${path.delimiter}${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(editor, args, { cwd, env, encoding: "utf8", timeout: 90_000 });
  expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: "3 pipe-masks-status\n" });
  expect(readFileSync(path.join(cwd, "a.sh"), "utf8")).toMatch(/pipefail\nmake \| tee log\n$/);
}

test("Neovim shows a finding, and its fix clears it", (context) => {
  needs(context, "nvim");
  const user = `lua dofile(${JSON.stringify(path.join(CHECKOUT, "fixtures/editors/neovim.lua"))})`;
  expectRepairIn("nvim", ["--headless", "-n", "-u", "setup.lua", "-c", user], {
    "setup.lua": exampleIn("editors.md", "Neovim"),
  });
});

test("Emacs shows a finding, and its fix clears it", (context) => {
  needs(context, "emacs");
  const user = path.join(CHECKOUT, "fixtures/editors/emacs.el");
  expectRepairIn("emacs", ["--batch", "-f", "package-initialize", "-l", "setup.el", "-l", user], {
    "setup.el": exampleIn("editors.md", "Emacs"),
  });
});
