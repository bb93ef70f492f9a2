import { asSystemShell, familyOf, type ImageFamily } from "../images.js";
import { type Interpreter, interpreterOf, withHiddenOptions, withShellOpts } from "../shell.js";

export interface Stage {
  family: ImageFamily;
  /** The words of the `SHELL` in force, when the file sets one. */
  shell?: string[];
  /** A variable hides the image's name. */
  hiddenBase?: boolean;
  /** The image may be Windows, or only build for it. */
  namedForWindows?: boolean;
  shellOpts?: string | undefined;
}

const REPLACES_SH = /\b(ln|mv|rm|update-alternatives) [^;&|]{0,200}\/bin\/sh\b|dpkg-reconfigure [^;&|]{0,80}dash/;

/** Follows what the instructions so far say about the shell of the next `RUN`. */
export class Stages {
  current: Stage = { family: "unknown", hiddenBase: true };
  /** How many stages have started. */
  count = 0;
  private readonly named = new Map<string, Stage>();
  private readonly globalArguments = new Map<string, string>();

  constructor(private readonly assumeWindows: boolean) {}

  follow(keyword: string, text: string): void {
    if (keyword === "FROM") this.start(text);
    if (keyword === "ARG" && this.count === 0) {
      for (const [, name, value] of text.matchAll(/(?<!\S)(\w+)=["']?([^\s"']+)/g)) {
        this.globalArguments.set(name!, this.expand(value!));
      }
    }
    if (keyword === "ENV") this.current.shellOpts = /\bSHELLOPTS[= ]+(\S+)/.exec(text)?.[1] ?? this.current.shellOpts;
    if (keyword === "RUN" && REPLACES_SH.test(text)) this.current.family = "unknown";
  }

  /** The interpreter that a command line starts in this stage; by default, the one that `RUN` uses. */
  interpreter(words = this.current.shell): Interpreter {
    const { family, hiddenBase, shellOpts } = this.current;
    if (!words && family === "windows") return "foreign";
    const commandLine = words?.join(" ") ?? "/bin/sh -c";
    const named = interpreterOf(commandLine, `Docker runs this with \`${commandLine}\``);
    if (typeof named === "string") return named;
    const shell = withShellOpts(asSystemShell(named, family), shellOpts);
    return !words && hiddenBase ? withHiddenOptions(shell) : shell;
  }

  private start(text: string): void {
    const [written = "", , name] = text.trim().split(/\s+/);
    const image = this.expand(written).toLowerCase();
    const family = familyOf(image);
    this.current = {
      ...(this.named.get(image) ?? {
        family: family === "unknown" && this.assumeWindows ? "windows" : family,
        namedForWindows: family === "unknown" && image.includes("windows"),
        hiddenBase: family === "unknown" && /[${%@]/.test(image.replace(/(.):[^/]*$/, "$1").replace(/@sha\d+$/, "")),
      }),
    };
    this.count++;
    if (name) this.named.set(name.toLowerCase(), this.current);
  }

  private expand(text: string): string {
    const expanded = text.replace(
      /\$(?:\{(\w+)(?::?-([^${}]*))?\}|(\w+))/g,
      (written, braced?: string, fallback?: string, bare?: string) =>
        this.globalArguments.get(braced ?? bare ?? "") ?? fallback ?? written,
    );
    // No image has a longer name, and arguments can double each other.
    return expanded.slice(0, 500);
  }
}
