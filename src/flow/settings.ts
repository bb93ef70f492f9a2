import type { Command, Span } from "../syntax/tree.js";
import type { OptionName, Setting } from "./setup.js";

/** The shell options and the ERR trap at one point. Never changed in place. */
export interface Settings extends Readonly<Record<OptionName, Setting>> {
  /** errexit is off only because a command substitution dropped it. */
  readonly errexitDropped: boolean;
  readonly errTrap: Command | undefined;
  /** The trap is set, but this function or subshell does not inherit it. */
  readonly errTrapHidden: boolean;
  /** The command or shebang that last changed each option. */
  readonly setAt: Readonly<Partial<Record<OptionName, Command | Span>>>;
}

export const OPTION_NAMES: readonly OptionName[] = ["errexit", "pipefail", "errtrace", "inheritErrexit", "lastpipe"];

export const DEFAULT_SETTINGS: Settings = {
  errexit: "off",
  pipefail: "off",
  errtrace: "off",
  inheritErrexit: "off",
  lastpipe: "off",
  errexitDropped: false,
  errTrap: undefined,
  errTrapHidden: false,
  setAt: {},
};

export type OptionChanges = Partial<Record<OptionName, Setting>>;

export function withOptions(settings: Settings, changes: OptionChanges, where?: Command | Span): Settings {
  const changed = OPTION_NAMES.filter((name) => changes[name] !== undefined && changes[name] !== settings[name]);
  const errexitDropped = settings.errexitDropped && changes.errexit === undefined;
  if (changed.length === 0 && errexitDropped === settings.errexitDropped) return settings;
  const setAt = { ...settings.setAt, ...Object.fromEntries(changed.map((name) => [name, where])) };
  return { ...settings, ...changes, errexitDropped, setAt };
}

/** For after code that cannot be seen, which may have turned anything on. */
export function withOffAsUnknown(settings: Settings): Settings {
  const off = OPTION_NAMES.filter((name) => settings[name] === "off");
  return withOptions(settings, Object.fromEntries(off.map((name) => [name, "unknown"])));
}

export function joinSetting(a: Setting, b: Setting): Setting {
  return a === b ? a : "unknown";
}

export function joinSettings(a: Settings, b: Settings): Settings {
  if (a === b || settingsKey(a) === settingsKey(b)) return a;
  const trapped = a.errTrap ? a : b;
  return {
    ...trapped,
    ...Object.fromEntries(OPTION_NAMES.map((name) => [name, joinSetting(a[name], b[name])])),
    errexitDropped: a.errexitDropped && b.errexitDropped,
  };
}

/** Equal for settings under which code behaves the same. */
export function settingsKey(settings: Settings): string {
  const { errexit, pipefail, errtrace, inheritErrexit, lastpipe, errexitDropped, errTrap, errTrapHidden } = settings;
  return `${errexit} ${pipefail} ${errtrace} ${inheritErrexit} ${lastpipe} ${errexitDropped} ${errTrap?.start} ${errTrapHidden}`;
}

/** Whether a failure stops the shell, given errexit and whether it is being ignored. */
export function errexitActs(errexit: Setting, ignoring: Setting): Setting {
  if (errexit === "off" || ignoring === "on") return "off";
  return errexit === "on" && ignoring === "off" ? "on" : "unknown";
}
