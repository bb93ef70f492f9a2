import type { Collector, Run } from "../collector.js";
import { Fillers, fillTemplates, type HoleMeaning, type ShellText, type Templates } from "../holes.js";
import { joinLines } from "../joined-text.js";
import { MappedTextBuilder } from "../mapped-text.js";
import type { ScalarSource } from "./node.js";
import { scalarText } from "./scalar.js";

/** One command of a script; undefined stands for commands that cannot be read. */
export type Item = ScalarSource | undefined;

const ELSEWHERE: HoleMeaning = { display: "a script defined elsewhere", role: "opaque" };
const READS_STATUS = /\$\{?\?|PIPESTATUS/;
const CHANGES_OPTIONS = /\bset +\+/;
const SETS_PIPEFAIL = /\bset .*pipefail/;

/** The scripts of a file whose host joins a list of items into one. A shared item counts once. */
export class ItemScripts {
  /** The file's scalars that no snippet holds yet. */
  private readonly unread: Set<ScalarSource>;

  /** `echo` names the print that the host puts between items, if it does. */
  constructor(
    private readonly out: Collector,
    scalars: ScalarSource[],
    private readonly templates: Templates,
    private readonly echo?: string,
  ) {
    this.unread = new Set(scalars);
  }

  /**
   * Items that an earlier script has shown, or that another file holds, become one opaque command. After the last
   * item may come `more` of those, or the host's `echo`.
   */
  add(items: Item[], run: Run, ending?: "more" | "echo"): void {
    const anchor = items.find((item) => item && this.unread.has(item));
    if (!anchor || run.shell === "foreign") return;
    const fillers = new Fillers();
    const inserted = (meaning: HoleMeaning, at: number): ShellText => {
      const word = fillers.wordFor(meaning.display);
      const mapped = new MappedTextBuilder(this.out.source).replace(at, at, word).build({ escape: () => undefined });
      return { mapped, holes: [{ start: 0, end: word.length, ...meaning }] };
    };
    const echoAt = (at: number): ShellText[] =>
      this.echo ? [inserted({ display: this.echo, role: "message" }, at)] : [];
    const elsewhere = inserted(ELSEWHERE, anchor.start);
    const lacksPipefail = run.shell !== "hidden" && run.shell.options.pipefail !== "on";
    const parts: ShellText[] = [];
    let hidesOptions = false;
    let multiline = true;
    for (const item of items) {
      if (!item || !this.unread.delete(item)) {
        hidesOptions ||= !item || CHANGES_OPTIONS.test(item.value) || (lacksPipefail && SETS_PIPEFAIL.test(item.value));
        if (parts.at(-1) !== elsewhere) parts.push(elsewhere);
        continue;
      }
      if (parts.length > 0 && READS_STATUS.test(item.value)) parts.push(...echoAt(item.start));
      parts.push(fillTemplates(scalarText(this.out.source, item), this.templates, fillers));
      multiline &&= item.style === "BLOCK_LITERAL";
    }
    if (ending === "more") parts.push(elsewhere);
    if (ending === "echo") parts.push(...echoAt((items.at(-1) ?? anchor).start));
    const options = { errexit: "unknown", pipefail: "unknown" } as const;
    const shell = hidesOptions && run.shell !== "hidden" ? { ...run.shell, options } : run.shell;
    this.out.add(joinLines(parts), { ...run, shell, multiline });
  }
}
