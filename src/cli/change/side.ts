import { ConfigResolver, type ResolvedConfig, type ResolverOptions } from "../../config/resolver.js";
import { decode } from "../../files/encoding.js";
import { LineIndex } from "../../files/lines.js";
import { existsIn, readStartIn, type Snapshot } from "../../files/snapshot.js";
import { UserError } from "../../files/user-error.js";
import type { LintContext } from "../../linter/context.js";
import { MAX_FILE_BYTES } from "../../linter/limits.js";
import { lintFile } from "../../linter/lint-file.js";
import type { Report } from "../../linter/report.js";
import { projectsOf, shareProjects } from "../run-projects.js";

/** The project before or after a change, with the configs that it had then. No baseline hides anything in it. */
export class Side {
  readonly settings: ResolverOptions;
  readonly configs: ConfigResolver;

  /** `standIn` gives the config where this side's own is faulty, as when the change repairs it. */
  constructor(
    settings: ResolverOptions,
    readonly snapshot: Snapshot | undefined,
    private readonly standIn?: Side,
  ) {
    this.settings = { ...settings, baseline: false };
    this.configs = new ConfigResolver(this.settings, snapshot);
    if (standIn) shareProjects(standIn.configs, this.configs);
  }

  configOf(file: string): ResolvedConfig {
    try {
      return this.configs.forFile(file);
    } catch (error) {
      if (this.standIn && error instanceof UserError) return this.standIn.configOf(file);
      throw error;
    }
  }

  /** For linting with only these files as callers, and with findings of every confidence. */
  narrowedTo(callers: ReadonlySet<string>): Pick<Side, "lint"> {
    const projects = projectsOf(this.configs).narrowedTo(callers);
    return {
      lint: (file, assumeShell) =>
        this.lint(file, assumeShell, {
          projects,
          withRefuted: true,
          config: { ...this.configOf(file), preset: "strict" },
        }),
    };
  }

  /** Undefined when there is no such file. */
  async lint(file: string, assumeShell: boolean, more?: Partial<LintContext>): Promise<Report | undefined> {
    return existsIn(this.snapshot, file)
      ? lintFile(file, { ...this.contextFor(file), assumeShell, ...more })
      : undefined;
  }

  contextFor(file: string): LintContext {
    const { snapshot, settings, configs } = this;
    return { cwd: settings.cwd, config: this.configOf(file), snapshot, projects: projectsOf(configs) };
  }

  linesOf(file: string): LineIndex | undefined {
    try {
      return new LineIndex(decode(readStartIn(this.snapshot, file, MAX_FILE_BYTES).bytes).text);
    } catch {
      return undefined;
    }
  }
}
