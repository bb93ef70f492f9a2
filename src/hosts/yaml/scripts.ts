import type { Collector, Run } from "../collector.js";
import { fillTemplates, type Templates } from "../holes.js";
import type { TextEdit } from "../host.js";
import type { MappedText } from "../mapped-text.js";
import { either } from "../shell.js";
import type { ScalarSource, YamlNode } from "./node.js";
import { scalarText } from "./scalar.js";

/** The scripts of a file whose host runs each scalar by itself. An aliased one counts once. */
export class ScalarScripts {
  private readonly runs = new Map<ScalarSource, Run>();

  use({ scalar }: YamlNode, run: Run): void {
    if (!scalar) return;
    const earlier = this.runs.get(scalar);
    this.runs.set(scalar, earlier ? both(earlier, run) : run);
  }

  /** `prepare` turns a scalar's value into what the template language reads. */
  addTo(out: Collector, templates: Templates, prepare = (text: MappedText): MappedText => text): void {
    for (const [scalar, run] of this.runs) {
      const script = fillTemplates(prepare(scalarText(out.source, scalar)), templates);
      out.add(script, { ...run, multiline: scalar.style === "BLOCK_LITERAL" });
    }
  }
}

function both(a: Run, b: Run): Run {
  return {
    shell: either(a.shell, b.shell),
    noun: a.noun,
    tolerated: a.tolerated === true && b.tolerated,
    maybeWindows: a.maybeWindows === true || b.maybeWindows,
    readOnly: a.readOnly === true || b.readOnly,
  };
}

/** Adds an entry, written on one line, in front of another key of the same map. */
export function addEntry(text: string, before: ScalarSource, entry: string): TextEdit {
  const column = before.start - (text.lastIndexOf("\n", before.start) + 1);
  return { start: before.start, end: before.start, text: entry + (before.inFlow ? ", " : `\n${" ".repeat(column)}`) };
}
