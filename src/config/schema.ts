import { CONFIGURABLE_ROLES } from "../commands/roles.js";
import { DIALECTS } from "../syntax/dialect.js";
import { LEVEL_NAMES, PRESETS, RULE_SETTINGS } from "./config.js";
import { knownRules } from "./known-rules.js";
import { described, listOf, mapOf, oneOf, record, text } from "./shape.js";

const level = oneOf("level", RULE_SETTINGS);
const levels = Object.fromEntries(knownRules.map((rule) => [rule.id, described(rule.summary, level)]));

const settings = {
  preset: described("Which rules run, and how much evidence they need.", oneOf("preset", PRESETS)),
  rules: described("The level of single rules.", record(levels, { keyName: "rule" })),
  commands: described("What the project's own commands do.", mapOf(oneOf("role", CONFIGURABLE_ROLES))),
  sourcePaths: described("Folders in which to look for sourced files.", listOf(text)),
};

const override = record(
  {
    files: described("Globs of the files that this entry applies to.", listOf(text)),
    shell: described("These files are scripts of this dialect.", oneOf("shell", DIALECTS)),
    ...settings,
  },
  { required: ["files"] },
);

export const configShape = record({
  $schema: text,
  ...settings,
  ignores: described("Globs of files and folders that are never checked.", listOf(text)),
  overrides: described("Settings for some files only. Later entries win.", listOf(override)),
  baseline: described("A file of known findings, written by --write-baseline.", text),
  failOn: described("The lowest level that fails a run.", oneOf("level", LEVEL_NAMES)),
});
