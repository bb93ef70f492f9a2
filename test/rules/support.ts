import type { Settings } from "../../src/config/config.js";
import { ConfigResolver } from "../../src/config/resolver.js";
import { fixText } from "../../src/linter/fix-text.js";
import { lintText } from "../../src/linter/lint-text.js";
import { rules as RULES } from "../../src/rules/index.js";

export interface Setting extends Pick<Settings, "preset" | "rules"> {
  withRefuted?: boolean;
  /** The name under which the text is linted. */
  file?: string;
  /** Other files of the project, by name. */
  files?: Record<string, string>;
}

const CWD = "/project";

function contextOf({ preset = "recommended", rules = {}, file = "main.sh", files = {}, withRefuted }: Setting) {
  const config = new ConfigResolver({ cwd: CWD, config: { preset, rules } }).forFile(file);
  return [
    file,
    { cwd: CWD, config, withRefuted, readUnsaved: (path: string) => files[path.slice(CWD.length + 1)] },
  ] as const;
}

export async function messagesOf(text: string, setting: Setting = {}) {
  const { checked, failure, result } = await lintText(text, ...contextOf(setting));
  if (!checked || failure) throw new Error(`Not checked (${failure}):\n${text}`);
  return result.messages;
}

export function fixed(text: string, setting: Setting = {}, unsafe = false) {
  return fixText(text, ...contextOf(setting), { unsafe });
}

/** The line to put before a text that names no shell. */
export function shebangFor(text: string) {
  return text.startsWith("#!") ? "" : "#!/bin/bash\n";
}

function withRules(isOn: (rule: (typeof RULES)[number]) => boolean): Setting {
  return {
    preset: "strict",
    withRefuted: true,
    rules: Object.fromEntries(RULES.filter((rule) => !isOn(rule)).map(({ id }) => [id, "off"])),
  };
}

/** One rule at every confidence. No weight and no other rule then decides whether it is heard. */
export const alone = (id: string) => withRules((rule) => rule.id === id);

/** The default rules, and perhaps one more, at every confidence. */
export const wide = (id?: string) => withRules((rule) => rule.preset === "recommended" || rule.id === id);
