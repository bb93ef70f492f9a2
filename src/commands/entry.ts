import type { Call } from "./arguments.js";
import type { BenignStatus, CommandFacts, HiddenFailure } from "./facts.js";
import type { Role } from "./roles.js";

/** Names of flags without their dashes, between spaces: `"q quiet silent"`. */
export type FlagNames = string;

/** Some of the operands (those after the subcommand and the script), the values of a flag, or those of `key=`. */
export type Selector = "all" | "first" | "second" | "last" | "but-first" | "but-last" | `-${string}` | `${string}=`;

/** The command that a program starts, and whose status it takes. */
export interface Runs {
  as:
    /** As if the shell ran it: `sudo`. */
    | "wrapper"
    /** On this machine, with some setting up: `npx`, `flock`. */
    | "tool"
    /** Once for each batch of its input: `xargs`. */
    | "each"
    /** For the files that it finds: `find -exec`. */
    | "found"
    /** As the shell text in its first operand: `sh -c`. */
    | "script"
    /** In a container. */
    | "remote"
    /** On another machine, as the shell text that all the words make up: `ssh`. */
    | "shell";
  /** How many operands stand before the command. */
  after?: number;
}

/** What differs from "work that may fail". The fields that are not explained here are those of `CommandFacts`. */
export interface Traits extends Partial<
  Pick<
    CommandFacts,
    | "purpose"
    | "fails"
    | "failureCodes"
    | "rejects"
    | "needsOperands"
    | "output"
    | "stopsEarly"
    | "executesInput"
    | "runsInputAsShell"
    | "counts"
    | "printsMuch"
    | "listsFleeting"
    | "inverts"
    | "serves"
    | "copies"
    | "showsFile"
  >
> {
  role?: Role;
  /** Words say what it is run for: those of its name, its targets, or the script that it runs. They overrule `purpose`. */
  purposeFrom?: "name" | "targets" | "script";
  /** Every non-zero status is a real failure. A benign status overrules it. */
  sure?: boolean;
  benign?: BenignStatus;
  hides?: Omit<HiddenFailure, "flag"> & {
    flag?: string;
    /** The short form of the flag. */
    letter?: string;
    /** The failure shows in the output, so a script that takes that may see it. */
    unlessRead?: boolean;
  };
  /** It prints its `--version` in several writes. */
  slowBanner?: boolean;
  stdin?: boolean | "without-files";
  reads?: readonly Selector[];
  writes?: readonly Selector[];
  destroys?: readonly Selector[];
  text?: readonly Selector[];
  runs?: Runs;
  /** What it prints although it fails. */
  printsOnFailure?: string;
}

/** Traits that hold when all of the conditions do. Of the cases that hold, later ones overrule earlier ones. */
export interface Case extends Traits {
  /** One of these flags is given. */
  flag?: FlagNames;
  /** None of these flags is given. */
  without?: FlagNames;
  /** One of the operands matches. */
  operand?: RegExp;
  if?: (call: Call) => boolean;
}

/** A program or subcommand. A subcommand inherits the flags and the traits of its parent, but not its cases. */
export interface Entry extends Traits {
  /** The flags that take a value. `arg:2` takes two, and `i?` only one that is attached. */
  valued?: FlagNames;
  /** `-name` is one flag, and not four. */
  wordFlags?: boolean;
  /** Flags after the first operand are not the program's own. */
  flagsFirst?: boolean;
  /** The first operand is a cluster of flags even without a dash, as in `tar xf`. */
  bareFlags?: boolean;
  /** The first operand is a pattern or a script, unless one of these flags gives it. */
  script?: FlagNames;
  cases?: readonly Case[];
  /** Subcommands, by the next operand. */
  sub?: Table;
  /** Subcommands that may come after any number of nouns, as in `gcloud compute instances list`. */
  verbs?: Table;
}

/** Each key holds one or more names, between spaces. A subcommand's name may start or end with `*`. */
export type Table = Readonly<Record<string, Entry>>;
