import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { displayPath, isInside, slashedRelative } from "../files/paths.js";
import { existsIn, type Snapshot } from "../files/snapshot.js";
import { UserError } from "../files/user-error.js";
import type { ConfigurableRole } from "../commands/roles.js";
import type { Level, Preset } from "../rules/finding.js";
import type { Dialect } from "../syntax/tree.js";
import { type BaselineEntries, type BaselineEntry, readBaseline, unionOf } from "./baseline.js";
import { type Config, type LevelName, levelNamed, type Override, type RuleSetting } from "./config.js";
import { checkConfig, CONFIG_FILE_NAME, CONFIG_FILE_NAMES, isMisnamedConfig, readConfig } from "./config-file.js";
import { matcherFor, type PathMatcher } from "./globs.js";

/** Everything that applies to one file. */
export interface ResolvedConfig {
  ignored: boolean;
  preset: Preset;
  rules: Readonly<Record<string, RuleSetting>>;
  /** When set, these rules are on, and no others are reported. */
  only: readonly string[] | undefined;
  /** The lowest level that fails a run. */
  failOn: Level;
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
  rules?: Readonly<Record<string, LevelName | "off">>;
  only?: readonly string[];
  failOn?: LevelName;
  /** More `ignores`, relative to `cwd`. */
  exclude?: readonly string[];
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

/**
 * Finds the config of each file. The nearest one says how the file is checked; those above it in the repository still
 * give their `ignores`, `baseline` and `failOn`. A faulty config or baseline throws a `UserError`.
 */
export class ConfigResolver {
  private readonly chainByFolder = new Map<string, readonly LoadedConfig[]>();
  private readonly baselineByPath = new Map<string, BaselineEntries>();
  private readonly misnamed = new Set<string>();
  private readonly excludes: PathMatcher;

  constructor(
    private readonly options: ResolverOptions,
    private readonly snapshot?: Snapshot,
  ) {
    this.excludes = matcherFor(options.exclude ?? []);
  }

  /** The baselines read so far, by absolute path. */
  get baselines(): ReadonlyMap<string, BaselineEntries> {
    return this.baselineByPath;
  }

  /** A line for each file met so far that looks like a config, but is never read. */
  get warnings(): string[] {
    const advice = `the config is ${CONFIG_FILE_NAME}, or "exitlint" in package.json`;
    return [...this.misnamed]
      .filter((file) => !this.baselineByPath.has(file))
      .map((file) => `${displayPath(this.options.cwd, file)} is not read: ${advice}`);
  }

  /** Forgets every file read so far. */
  clear(): void {
    this.chainByFolder.clear();
    this.baselineByPath.clear();
    this.misnamed.clear();
  }

  forFile(filePath: string): ResolvedConfig {
    const { options } = this;
    const file = path.resolve(options.cwd, filePath);
    const excluded = this.excludes(slashedRelative(options.cwd, file)) === true;
    const chain = excluded ? [] : this.chainOf(file);
    const loaded = chain.at(-1) ?? compile({}, options.cwd);
    const relative = this.nameIn(loaded, file);
    const overrides = loaded.overrides.filter(({ matches }) => matches(relative)).map(({ override }) => override);
    const layers = [loaded.config, ...overrides];
    const declaredShell = overrides.findLast((override) => override.shell)?.shell;
    const levels = [...layers, options].flatMap((layer) => Object.entries(layer.rules ?? {}));
    return {
      ignored: excluded || this.ignores(chain, file),
      preset: options.preset ?? layers.findLast((layer) => layer.preset)?.preset ?? "recommended",
      rules: Object.fromEntries(levels.map(([id, level]) => [id, level === "off" ? level : levelNamed(level)])),
      only: options.only,
      failOn: levelNamed(options.failOn ?? chain.findLast(({ config }) => config.failOn)?.config.failOn ?? "warn"),
      commands: commandsOf(layers),
      sourcePaths: layers.flatMap((layer) => layer.sourcePaths ?? []).map((name) => path.resolve(loaded.folder, name)),
      shell: options.shell ?? declaredShell,
      declaredScript: declaredShell !== undefined,
      baseline: unionOf(this.baselinesInForce(chain).map((name) => this.baselineAt(name).get(file) ?? [])),
    };
  }

  /** The baseline that the nearest config with one names, whether or not it exists. */
  baselineNamedFor(file: string): string | undefined {
    return baselinesNamedIn(this.chainOf(file)).at(-1);
  }

  /** Whether a `!glob` asks for this file, in the `ignores` that hold in `folder`. */
  takesBack(file: string, folder: string): boolean {
    return this.chainIn(folder).some((loaded) => loaded.ignores(this.nameIn(loaded, file)) === false);
  }

  /** A config that is named with --config may stand anywhere, and its globs should still match. */
  private nameIn({ folder }: LoadedConfig, file: string): string {
    return slashedRelative(isInside(folder, file) ? folder : this.options.cwd, file);
  }

  private ignores(chain: readonly LoadedConfig[], file: string): boolean {
    return chain.some((loaded) => loaded.config.ignores && loaded.ignores(this.nameIn(loaded, file)));
  }

  private chainOf(file: string): readonly LoadedConfig[] {
    try {
      return this.chainIn(path.dirname(file));
    } catch (error) {
      // What is ignored cannot stop the run, and neither can a config inside it.
      const outer = this.soundChainAbove(path.dirname(file));
      if (this.ignores(outer, file)) return outer;
      throw error;
    }
  }

  private soundChainAbove(folder: string): readonly LoadedConfig[] {
    const parent = path.dirname(folder);
    return parent === folder ? [] : (this.chainByFolder.get(parent) ?? this.soundChainAbove(parent));
  }

  /** The configs that hold in a folder, the outermost first. */
  private chainIn(folder: string): readonly LoadedConfig[] {
    const { config, cwd } = this.options;
    const key = config === undefined ? folder : cwd;
    let chain = this.chainByFolder.get(key);
    if (!chain) this.chainByFolder.set(key, (chain = config === undefined ? this.search(key) : [this.given(config)]));
    return chain;
  }

  private given(config: string | Config): LoadedConfig {
    const { cwd } = this.options;
    if (typeof config !== "string") return compile(checkConfig(config), cwd);
    const found = this.read(path.resolve(cwd, config));
    if (!found) throw new UserError(`${config}: there is no "exitlint" key`);
    return found;
  }

  private search(folder: string): readonly LoadedConfig[] {
    const parent = path.dirname(folder);
    if (parent === folder) return this.configsOf(folder);
    // A config above the repository is someone's default, and gives way to any of the repository's own.
    if (existsSync(path.join(folder, ".git"))) {
      const own = this.configsOf(folder);
      return own.length > 0 ? own : this.chainIn(parent);
    }
    const outer = this.chainIn(parent);
    const own = this.configsOf(folder);
    if (own.length === 0) return outer;
    return [...outer.filter((loaded) => !crossesRepository(loaded.folder, folder)), ...own];
  }

  /** The folder's own config, if it has one. */
  private configsOf(folder: string): LoadedConfig[] {
    for (const name of namesIn(folder).filter(isMisnamedConfig)) this.misnamed.add(path.join(folder, name));
    for (const name of CONFIG_FILE_NAMES) {
      const file = path.join(folder, name);
      const found = existsIn(this.snapshot, file) ? this.read(file) : undefined;
      if (found) return [found];
    }
    return [];
  }

  private read(file: string): LoadedConfig | undefined {
    const config = readConfig(file, displayPath(this.options.cwd, file), this.snapshot);
    return config && compile(config, path.dirname(file));
  }

  private baselinesInForce(chain: readonly LoadedConfig[]): string[] {
    const { baseline, cwd } = this.options;
    if (baseline === undefined) return baselinesNamedIn(chain);
    return baseline ? [path.resolve(cwd, baseline)] : [];
  }

  private baselineAt(file: string): BaselineEntries {
    let entries = this.baselineByPath.get(file);
    if (!entries) {
      entries = readBaseline(file, displayPath(this.options.cwd, file), this.snapshot);
      this.baselineByPath.set(file, entries);
    }
    return entries;
  }
}

function baselinesNamedIn(chain: readonly LoadedConfig[]): string[] {
  return chain.flatMap(({ config, folder }) => (config.baseline ? path.resolve(folder, config.baseline) : []));
}

/** Whether a repository begins below `outer`, on the way down to `inner`. */
function crossesRepository(outer: string, inner: string): boolean {
  return inner !== outer && (existsSync(path.join(inner, ".git")) || crossesRepository(outer, path.dirname(inner)));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // The folder of a text that was never saved need not exist.
    return [];
  }
}

function compile(config: Config, folder: string): LoadedConfig {
  const overrides = (config.overrides ?? []).map((override) => ({ matches: matcherFor(override.files), override }));
  return { folder, config, ignores: matcherFor(config.ignores ?? []), overrides };
}
