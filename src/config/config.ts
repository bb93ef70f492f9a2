import type { ConfigurableRole } from "../commands/roles.js";
import type { Level, Preset } from "../rules/finding.js";
import type { Dialect } from "../syntax/tree.js";

export const PRESETS: readonly Preset[] = ["recommended", "strict"];

export type RuleSetting = Level | "off";

/** A level as the user may spell it. */
export type LevelName = Level | "warning";
export const LEVEL_NAMES: readonly LevelName[] = ["warn", "warning", "error"];
export const RULE_SETTINGS: readonly (LevelName | "off")[] = ["off", ...LEVEL_NAMES];

export function levelNamed(name: LevelName): Level {
  return name === "warning" ? "warn" : name;
}

export interface Settings {
  preset?: Preset;
  rules?: Readonly<Record<string, LevelName | "off">>;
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
  /** The lowest level that fails a run. */
  failOn?: LevelName;
}
