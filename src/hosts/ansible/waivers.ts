import type { Interpreter } from "../shell.js";

/** 306 is the same rule's older name. */
const WAIVER = /# *noqa\b[^\n#]*\b(risky-shell-pipe|306)\b/;

/** The lines of the task that has a key at this offset: from its `-` down to the next line that is indented less. */
function linesOfTask(text: string, key: number): string {
  const lineStart = (offset: number): number => (offset <= 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
  let start = lineStart(key);
  const outdented = new RegExp(`^ {0,${Math.max(key - start - 1, 0)}}\\S`, "m");
  while (start > 0 && !outdented.test(text.slice(start, text.indexOf("\n", start)))) start = lineStart(start - 1);
  const next = text.indexOf("\n", key) + 1;
  const length = next === 0 ? -1 : text.slice(next).search(outdented);
  return text.slice(start, length < 0 ? undefined : next + length);
}

/** Comments that tell ansible-lint that a task is meant to go without pipefail. */
export class PipeWaivers {
  private readonly hasAny: boolean;
  /** Aliases can lead to one task very many times. */
  private readonly waived = new Map<number, boolean>();

  constructor(private readonly text: string) {
    this.hasAny = WAIVER.test(text);
  }

  /** The shell of the task that has a key at this offset, with pipefail unknown if it is waived. */
  apply(shell: Interpreter, key: number): Interpreter {
    if (!this.hasAny || typeof shell === "string" || shell.options.pipefail === "on") return shell;
    if (!this.waived.has(key)) this.waived.set(key, WAIVER.test(linesOfTask(this.text, key)));
    return this.waived.get(key) ? { ...shell, options: { ...shell.options, pipefail: "unknown" } } : shell;
  }
}
