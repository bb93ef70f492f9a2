import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Each layer, and the layers that it may import.
const ANALYSIS = ["flow", "commands", "syntax"];
const LAYERS = {
  syntax: [],
  commands: ["syntax"],
  flow: ["commands", "syntax"],
  hosts: ANALYSIS,
  project: ["hosts", ...ANALYSIS],
  rules: ANALYSIS,
  judge: ["rules", ...ANALYSIS],
  repairs: ["rules", ...ANALYSIS],
  trace: ANALYSIS,
  files: [],
  config: ["files", "rules", ...ANALYSIS],
  linter: ["files", "config", "project", "hosts", "trace", "repairs", "judge", "rules", ...ANALYSIS],
  report: ["linter", "files"],
  lsp: ["linter", "config", "files"],
  cli: ["lsp", "report", "linter", "config", "files"],
};
const WITHOUT_IO = ["syntax", "commands", "flow", "hosts", "project", "rules", "judge", "repairs", "trace"];

function importLimits(layer, allowed) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "Imports point one way." }];
  if (layer !== "syntax") patterns.push({ regex: "^mvdan-sh", message: "Only src/syntax sees the parser." });
  if (WITHOUT_IO.includes(layer)) {
    patterns.push({ regex: "^(node:)?(fs|child_process|net|https?)(/|$)", message: "This layer does no I/O." });
  }
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default tseslint.config(
  { ignores: ["dist", "**/node_modules", "editors/vscode/dist", "playground/dist"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  Object.entries(LAYERS).map(([layer, allowed]) => importLimits(layer, allowed)),
);
