import type { ShellSetup } from "../flow/setup.js";

const HOOK_NAME =
  /(?:applypatch-msg|commit-msg|prepare-commit-msg|pre-(?:applypatch|auto-gc|commit|merge-commit|push|rebase)|post-(?:applypatch|checkout|commit|merge|rewrite))/;
const IN_HUSKY = new RegExp(String.raw`[/\\]\.husky[/\\]${HOOK_NAME.source}$`);
const IN_HOOKS_FOLDER = new RegExp(String.raw`[/\\]\.?git[-_]?hooks[/\\]${HOOK_NAME.source}$`);

/** Git and Husky hand a hook without a shebang to `sh`. */
export function isGitHook(file: string): boolean {
  return IN_HUSKY.test(file) || IN_HOOKS_FOLDER.test(file);
}

/** How the file is started, if it is a hook. */
export function setupAsHook(file: string): Partial<ShellSetup> | undefined {
  if (!isGitHook(file)) return undefined;
  const byHusky = { options: { errexit: "on" }, optionsReason: "Husky runs this hook with `sh -e`" } as const;
  return { kind: "task", noun: "hook", ...(IN_HUSKY.test(file) && byHusky) };
}
