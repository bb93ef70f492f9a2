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

/** Unlike `...`, this gives all settings one shape, which keeps reading them fast. */
export function changeSettings(base: Settings, changes: Partial<Settings>): Settings {
  return {
    errexit: changes.errexit ?? base.errexit,
    pipefail: changes.pipefail ?? base.pipefail,
    errtrace: changes.errtrace ?? base.errtrace,
    inheritErrexit: changes.inheritErrexit ?? base.inheritErrexit,
    lastpipe: changes.lastpipe ?? base.lastpipe,
    errexitDropped: changes.errexitDropped ?? base.errexitDropped,
    errTrap: "errTrap" in changes ? changes.errTrap : base.errTrap,
    errTrapHidden: changes.errTrapHidden ?? base.errTrapHidden,
    setAt: changes.setAt ?? base.setAt,
  };
}

export function withOptions(settings: Settings, changes: OptionChanges, where?: Command | Span): Settings {
  const changed = OPTION_NAMES.filter((name) => changes[name] !== undefined && changes[name] !== settings[name]);
  const errexitDropped = settings.errexitDropped && changes.errexit === undefined;
  if (changed.length === 0 && errexitDropped === settings.errexitDropped) return settings;
  const setAt = { ...settings.setAt };
  for (const name of changed) setAt[name] = where;
  return changeSettings(changeSettings(settings, changes), { errexitDropped, setAt });
}

/** For after code that cannot be seen, which may have turned anything on. */
export function withOffAsUnknown(settings: Settings): Settings {
  const off = OPTION_NAMES.filter((name) => settings[name] === "off");
  if (off.length === 0) return settings;
  return withOptions(settings, Object.fromEntries(off.map((name) => [name, "unknown"])));
}

function agreed(a: Setting, b: Setting): Setting {
  return a === b ? a : "unknown";
}

export function joinSettings(a: Settings, b: Settings): Settings {
  if (behaveAlike(a, b)) return a;
  return changeSettings(a.errTrap ? a : b, {
    errexit: agreed(a.errexit, b.errexit),
    pipefail: agreed(a.pipefail, b.pipefail),
    errtrace: agreed(a.errtrace, b.errtrace),
    inheritErrexit: agreed(a.inheritErrexit, b.inheritErrexit),
    lastpipe: agreed(a.lastpipe, b.lastpipe),
    errexitDropped: a.errexitDropped && b.errexitDropped,
  });
}

/** Whether code does the same under both. */
export function behaveAlike(a: Settings, b: Settings): boolean {
  return (
    a === b ||
    (a.errexit === b.errexit &&
      a.pipefail === b.pipefail &&
      a.errtrace === b.errtrace &&
      a.inheritErrexit === b.inheritErrexit &&
      a.lastpipe === b.lastpipe &&
      a.errexitDropped === b.errexitDropped &&
      a.errTrap === b.errTrap &&
      a.errTrapHidden === b.errTrapHidden)
  );
}

/** Whether a failure stops the shell, given errexit and whether it is being ignored. */
export function errexitActs(errexit: Setting, ignoring: Setting): Setting {
  if (errexit === "off" || ignoring === "on") return "off";
  return errexit === "on" && ignoring === "off" ? "on" : "unknown";
}
