import type { FilePlace, ShellSetup } from "../flow/setup.js";
import type { Script, Span } from "../syntax/tree.js";

/** Absolute paths, in any order. */
export interface Listing {
  files: readonly string[];
  /** Symbolic links, which are not entered. */
  links: readonly string[];
}

/** All that the project knows of the file system. */
export interface ProjectFiles {
  list(): Listing;
  /** Undefined for a file that cannot be read, or is too large to be a script. */
  read(path: string): string | undefined;
  /** Where a symbolic link leads, spelled as in the listing. */
  follow(link: string): string | undefined;
}

/** A script, or one piece of shell in a host file. */
export interface ShellPiece {
  script: Script;
  setup: ShellSetup;
  /** Where a span of the script stands in its file. */
  placeOf(span: Span): FilePlace;
}

/** Parses a file as a check of it would. Shell that does not parse is left out. */
export type PieceReader = (path: string) => Promise<readonly ShellPiece[]>;

const SCRIPT = /^\.?(?=.*[a-z\d])[^.]+$|\.(\w{0,2}sh|bats|inc|lib|subr|t|test|sh\.in)$/;
const MAKEFILE = /^(GNU)?makefile(\.|$)|\.(mk|mak|make|am|mk\.in)$/i;
const RECIPES = /^package\.json$|^(Docker|Container|Jenkins|Earth|\.?just)file([._-]|$)|\.(dockerfile|just)$/i;
/** Most YAML is data, and there may be hundreds of megabytes of it. */
const PIPELINE =
  /(^|[/\\])(\.[^/\\]+|[^/\\]*(\bci\b|pipeline|workflow|action|taskfile|build|compose)[^/\\]*)([/\\].*)?$/i;

export function isMakefile(name: string): boolean {
  return MAKEFILE.test(name);
}

export function isHostName(name: string): boolean {
  return MAKEFILE.test(name) || RECIPES.test(name) || /\.ya?ml$/.test(name);
}

/** Whether a file is searched for the names of others. `within` is its path in the project. */
export function mayCall(name: string, within: string): boolean {
  if (name.endsWith(".sh")) return true;
  if (name.endsWith(".yml") || name.endsWith(".yaml")) return PIPELINE.test(within);
  return SCRIPT.test(name) || MAKEFILE.test(name) || RECIPES.test(name);
}
