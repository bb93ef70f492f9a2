import path from "node:path";
import type { Snapshot } from "../files/snapshot.js";
import { causeOf, UserError } from "../files/user-error.js";
import type { Config } from "./config.js";
import { JsonFile } from "./json-file.js";
import { configShape } from "./schema.js";

export const CONFIG_FILE_NAME = ".exitlintrc.json";

/** In one folder, the first that holds a config counts. */
export const CONFIG_FILE_NAMES = [CONFIG_FILE_NAME, "package.json"];

/** What other linters have taught people to call their config. */
const LOOKS_LIKE_CONFIG =
  /^(\.?exitlintrc(\.(json[c5]?|ya?ml|toml|[cm]?[jt]s))?|\.?exitlint\.config\.\w+|\.exitlint\.(json[c5]?|ya?ml|toml)|\.exitlintignore)$/i;

export function isMisnamedConfig(name: string): boolean {
  return name !== CONFIG_FILE_NAME && LOOKS_LIKE_CONFIG.test(name);
}

export function checkConfig(config: Config): Config {
  try {
    configShape.check(config, []);
  } catch (error) {
    throw new UserError(`config: ${causeOf(error)}`);
  }
  return config;
}

/** Undefined for a package.json without a config. */
export function readConfig(file: string, shownPath: string, snapshot?: Snapshot): Config | undefined {
  if (path.basename(file) === "package.json") return readPackage(file, shownPath, snapshot);
  const json = new JsonFile(file, shownPath, snapshot);
  const config = json.text.trim() === "" ? {} : json.parse();
  json.check(configShape, config);
  return config as Config;
}

/** A package.json that is unreadable or broken is none of the config's business, unless it holds one. */
function readPackage(file: string, shownPath: string, snapshot: Snapshot | undefined): Config | undefined {
  let json: JsonFile | undefined;
  let config: unknown;
  try {
    json = new JsonFile(file, shownPath, snapshot);
    if (!json.text.includes('"exitlint"')) return undefined;
    config = (json.parse() as { exitlint?: unknown } | null)?.exitlint;
  } catch (error) {
    if (json && /"exitlint"\s*:\s*\{/.test(json.text)) throw error;
  }
  if (!json || config === undefined) return undefined;
  json.check(configShape, config, ["exitlint"]);
  return config as Config;
}
