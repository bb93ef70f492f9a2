import { existsSync } from "node:fs";
import path from "node:path";
import { displayPath, isInside, slashedRelative } from "../files/paths.js";
import { causeOf, UserError } from "../files/user-error.js";
import type { ConfigurableRole } from "../commands/roles.js";
import type { Preset } from "../rules/finding.js";
import type { Dialect } from "../syntax/tree.js";
import { type BaselineEntries, type BaselineEntry, readBaseline } from "./baseline.js";
import type { Config, Override, RuleSetting } from "./config.js";
import { matcherFor, type PathMatcher } from "./globs.js";
import { JsonFile } from "./json-file.js";
import { configShape } from "./schema.js";

export const CONFIG_FILE_NAME = ".exitlintrc.json";

/** Everything that applies to one file. */
export interface ResolvedConfig {
  ignored: boolean;
  preset: Preset;
  rules: Readonly<Record<string, RuleSetting>>;
  commands: Readonly<Record<string, ConfigurableRole>>;
  /** Absolute. */
  sourcePaths: readonly string[];
  shell: Dialect | undefined;
  /** Whether the config itself says that this file is a script. */
  declaredScript: boolean;
  /** The file's known findings. */
  baseline: readonly BaselineEntry[];
}

/** Plain data, so that it can be sent to a worker. All but `cwd` win over config files. */
export interface ResolverOptions {
  cwd: string;
  /** A file, or its content, in place of the nearest config file. */
  config?: string | Config;
  /** A file in place of the config's baseline, or false for none. */
  baseline?: string | false;
  preset?: Preset;
  rules?: Readonly<Record<string, RuleSetting>>;
  shell?: Dialect;
}

interface LoadedConfig {
  folder: string;
  config: Config;
  ignores: PathMatcher;
  overrides: { matches: PathMatcher; override: Override }[];
}

const NO_COMMANDS = {};

/** The same object for all files where possible: what was worked out about a library's commands then serves them all. */
function commandsOf(layers: readonly Pick<Config, "commands">[]): ResolvedConfig["commands"] {
  const tables = layers.map(({ commands }) => commands).filter((table) => table !== undefined);
  return tables.length > 1
    ? Object.fromEntries(tables.flatMap((table) => Object.entries(table)))
    : (tables[0] ?? NO_COMMANDS);
}

/** Finds the config of each file: the nearest one wins. A faulty config or baseline throws a `UserError`. */
export class ConfigResolver {
  private readonly configByFolder = new Map<string, LoadedConfig>();
  private readonly baselineByPath = new Map<string, BaselineEntries>();

  constructor(private readonly options: ResolverOptions) {}

  /** The baselines read so far, by absolute path. */
  get baselines(): ReadonlyMap<string, BaselineEntries> {
    return this.baselineByPath;
  }

  /** Forgets every file read so far. */
  clear(): void {
    this.configByFolder.clear();
    this.baselineByPath.clear();
  }

  forFile(filePath: string): ResolvedConfig {
    const { options } = this;
    const file = path.resolve(options.cwd, filePath);
    const loaded = this.configIn(options.config === undefined ? path.dirname(file) : options.cwd);
    // A config that is named with --config may stand anywhere, and its globs should still match.
    const relative = slashedRelative(isInside(loaded.folder, file) ? loaded.folder : options.cwd, file);
    const overrides = loaded.overrides.filter(({ matches }) => matches(relative)).map(({ override }) => override);
    const layers = [loaded.config, ...overrides];
    const declaredShell = overrides.findLast((override) => override.shell)?.shell;
    return {
      ignored: loaded.ignores(relative),
      preset: options.preset ?? layers.findLast((layer) => layer.preset)?.preset ?? "recommended",
      rules: Object.fromEntries([...layers, options].flatMap((layer) => Object.entries(layer.rules ?? {}))),
      commands: commandsOf(layers),
      sourcePaths: layers.flatMap((layer) => layer.sourcePaths ?? []).map((name) => path.resolve(loaded.folder, name)),
      shell: options.shell ?? declaredShell,
      declaredScript: declaredShell !== undefined,
      baseline: this.baselineOf(loaded)?.get(file) ?? [],
    };
  }

  private configIn(folder: string): LoadedConfig {
    let loaded = this.configByFolder.get(folder);
    if (!loaded) this.configByFolder.set(folder, (loaded = this.givenConfig() ?? this.nearestConfig(folder)));
    return loaded;
  }

  private givenConfig(): LoadedConfig | undefined {
    const { config, cwd } = this.options;
    if (config === undefined) return undefined;
    if (typeof config !== "string") return compile(checkConfig(config), cwd);
    const file = path.resolve(cwd, config);
    const found = this.read(file);
    if (!found) throw new UserError(`${config}: there is no "exitlint" key`);
    return found;
  }

  private nearestConfig(folder: string): LoadedConfig {
    for (const name of [CONFIG_FILE_NAME, "package.json"]) {
      const file = path.join(folder, name);
      const found = existsSync(file) ? this.read(file) : undefined;
      if (found) return found;
    }
    const parent = path.dirname(folder);
    return parent === folder ? compile({}, folder) : this.configIn(parent);
  }

  private read(file: string): LoadedConfig | undefined {
    const shownPath = displayPath(this.options.cwd, file);
    const config = path.basename(file) === "package.json" ? readPackage(file, shownPath) : readConfig(file, shownPath);
    return config && compile(config, path.dirname(file));
  }

  private baselineOf({ config, folder }: LoadedConfig): BaselineEntries | undefined {
    const { baseline, cwd } = this.options;
    const name = baseline ?? config.baseline;
    if (!name) return undefined;
    const file = path.resolve(baseline ? cwd : folder, name);
    let entries = this.baselineByPath.get(file);
    if (!entries) this.baselineByPath.set(file, (entries = readBaseline(file, displayPath(cwd, file))));
    return entries;
  }
}

function checkConfig(config: Config): Config {
  try {
    configShape.check(config, []);
  } catch (error) {
    throw new UserError(`config: ${causeOf(error)}`);
  }
  return config;
}

function readConfig(file: string, shownPath: string): Config {
  const json = new JsonFile(file, shownPath);
  const config = json.text.trim() === "" ? {} : json.parse();
  json.check(configShape, config);
  return config as Config;
}

/** A package.json that is unreadable or broken is none of the config's business, unless it holds one. */
function readPackage(file: string, shownPath: string): Config | undefined {
  let json: JsonFile | undefined;
  let config: unknown;
  try {
    json = new JsonFile(file, shownPath);
    if (!json.text.includes('"exitlint"')) return undefined;
    config = (json.parse() as { exitlint?: unknown } | null)?.exitlint;
  } catch (error) {
    if (json && /"exitlint"\s*:\s*\{/.test(json.text)) throw error;
  }
  if (!json || config === undefined) return undefined;
  json.check(configShape, config, ["exitlint"]);
  return config as Config;
}

function compile(config: Config, folder: string): LoadedConfig {
  const overrides = (config.overrides ?? []).map((override) => ({ matches: matcherFor(override.files), override }));
  return { folder, config, ignores: matcherFor(config.ignores ?? []), overrides };
}
