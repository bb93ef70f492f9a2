import type { ConfigurableRole } from "../commands/roles.js";
import type { Level, Preset } from "../rules/finding.js";
import type { Dialect } from "../syntax/tree.js";

export const PRESETS: readonly Preset[] = ["recommended", "strict"];

export type RuleSetting = Level | "off";
export const RULE_SETTINGS: readonly RuleSetting[] = ["off", "warn", "error"];

export interface Settings {
  preset?: Preset;
  rules?: Readonly<Record<string, RuleSetting>>;
  /** What the project's own commands do. */
  commands?: Readonly<Record<string, ConfigurableRole>>;
  /** Folders in which to look for sourced files. */
  sourcePaths?: readonly string[];
}

export interface Override extends Settings {
  files: readonly string[];
  /** These files are scripts of this dialect, whatever their shebang or extension says. */
  shell?: Dialect;
}

/** The content of `.exitlintrc.json`. Paths and globs are relative to that file's folder. */
export interface Config extends Settings {
  ignores?: readonly string[];
  overrides?: readonly Override[];
  /** A file of known findings, which are not reported. */
  baseline?: string;
}
