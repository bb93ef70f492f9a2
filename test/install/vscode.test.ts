import { expect, test } from "vitest";
import { needs } from "../support/programs.js";
import { freshClone, succeed } from "./support.js";

test("the VS Code client packages to a .vsix that holds its entry point", (context) => {
  needs(context, "unzip");
  const folder = `${freshClone().folder}/editors/vscode`;
  succeed(folder, "npm ci --ignore-scripts; npm run package");
  const { main } = JSON.parse(succeed(folder, "unzip -p exitlint.vsix extension/package.json"));
  expect(succeed(folder, "unzip -Z1 exitlint.vsix").split("\n")).toContain(main.replace(/^\./, "extension"));
});
