import type { Word } from "../syntax/tree.js";

/** What a command is run for. */
export type Purpose =
  /** Its status is the point: a test, a linter, a scan, a checksum or signature check. */
  | "verdict"
  | "build"
  /** Installs packages or sets up tools. */
  | "install"
  /** Downloads, clones, pulls, or dumps a database. */
  | "fetch"
  /** Uploads, pushes, deploys, applies or restores. */
  | "publish"
  /** Prints a fact and changes nothing: `git rev-parse`, `kubectl get`, `aws ... list-...`. */
  | "lookup"
  /** Prints for people: `docker logs`, `df`, `ls -l`, `--version`. */
  | "diagnostic"
  /** Turns its input into its output. */
  | "transform"
  /** Removes, stops or unmounts. */
  | "cleanup"
  | "other";

/** A non-zero status that is no failure. */
export interface BenignStatus {
  statuses: readonly number[];
  /** A clause that follows "when": "nothing matches", "there is nothing to commit". */
  when: string;
  /** The arguments make this status the usual one, as for `read -d ''`. */
  always?: boolean;
  /** Scripts seldom meet it, or mostly do want to stop at it: `tar`'s changed file, a name that is taken. */
  rare?: boolean;
  /** Good runs meet it every day, and hardly anyone means it as a failure: a process that has ended, nothing to commit. */
  isRoutine?: boolean;
}

/** A failure that the command survives with status 0. */
export interface HiddenFailure {
  kind: "http-error" | "inner-command" | "false-answer" | "followed-job" | "other";
  /** A clause that follows "when": "the server answers with an HTTP error". */
  when: string;
  /** One sentence that says what to write. */
  advice: string;
  /** The flag that brings the failure out, to go right after the program's name or subcommand. */
  flag?: { text: string; letter?: string; after: Word };
}

/** What the catalogue knows of one command, with its arguments taken into account. */
export interface CommandFacts {
  purpose: Purpose;
  /** `often`: the network, a verdict, or a program that is not known. `seldom`: local files. `never`: not in practice. */
  fails: "often" | "seldom" | "never";
  benign: BenignStatus | undefined;
  /** Whether the catalogue vouches that every non-zero status is a real failure. */
  failsOnlyOnFailure: boolean;
  /** Statuses other than 1 with which it commonly reports a real failure, such as git's 128. */
  failureCodes: readonly number[];
  hides: HiddenFailure | undefined;

  readsStdin: boolean;
  /** The operands and flag values that name files which must exist. */
  reads: readonly Word[];
  /** What it fails on, in those files or on its input. `broken` is an error page or a cut stream. */
  rejects: "empty" | "broken" | "both" | undefined;
  /** Whether it fails when its operand is the empty string, and also when that is missing. */
  needsOperands: boolean;
  /** Whether it may exit before it has read all its input. */
  stopsEarly: boolean;
  /** Whether it runs its input as code or statements, as `sh` and `psql` do, and so succeeds on none. */
  executesInput: boolean;

  /** How much it prints. `bounded` fits a pipe in one write; `input` is about as much as it reads. */
  output: "none" | "line" | "bounded" | "unbounded" | "endless" | "input";
  /** The operands and flag values that name files or folders which it creates. */
  writes: readonly Word[];
  /** The operands that it deletes or overwrites. Undefined when it destroys nothing; empty for the current folder. */
  destroys: readonly Word[] | undefined;

  /** The shell text that it hands to another shell: that of `ssh host "a; b"`, `su -c`, `docker run image sh -c`. */
  runsText: readonly Word[] | undefined;
  /** Whether it starts a shell that it does not name, and which reads its input: `ssh host`, `su`, `sudo -i`. */
  runsInputAsShell: boolean;

  /** Whether it prints a count of its input, which is 0 for none. */
  counts: boolean;
  /** Whether its `unbounded` output is as a rule more than a pipe holds. */
  printsMuch: boolean;
  /** Whether it lists what comes and goes, such as processes or changed files, so that a search may well find none. */
  listsFleeting: boolean;
  /** Whether it drops the lines that match, and so may drop all. */
  inverts: boolean;
  /** Whether it runs until it is killed: a server, a tunnel, a watcher. */
  serves: boolean;
  /** Whether it takes a file without looking at what that holds, as `cp` and `chmod` do. */
  copies: boolean;
  /** Whether it prints a file, or a part of it, as it is. */
  showsFile: boolean;
}
