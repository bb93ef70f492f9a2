import type { Collector, Run } from "../collector.js";
import { fillTemplates, type Templates } from "../holes.js";
import type { TextEdit } from "../host.js";
import type { MappedText } from "../mapped-text.js";
import { either } from "../shell.js";
import type { ScalarSource, YamlNode } from "./node.js";
import { scalarText } from "./scalar.js";

interface ScalarRun extends Run {
  /** What the host does to the scalar's value, apart from filling in templates. */
  prepare?: (value: MappedText) => MappedText;
}

/** The scripts of a file whose host runs each scalar by itself. An aliased one counts once. */
export class ScalarScripts<Use extends Run = ScalarRun> {
  private readonly runs = new Map<ScalarSource, Use>();

  use({ scalar }: YamlNode, run: Use): void {
    if (!scalar) return;
    const earlier = this.runs.get(scalar);
    this.runs.set(scalar, earlier ? both(earlier, run) : run);
  }

  [Symbol.iterator](): Iterator<[ScalarSource, Use]> {
    return this.runs.entries();
  }

  addTo(this: ScalarScripts, out: Collector, templates: Templates): void {
    for (const [scalar, run] of this.runs) {
      const value = scalarText(out.source, scalar);
      const script = fillTemplates(run.prepare?.(value) ?? value, templates);
      out.add(script, { ...run, multiline: scalar.style === "BLOCK_LITERAL" });
    }
  }
}

function both<Use extends Run>(a: Use, b: Use): Use {
  return {
    ...a,
    shell: either(a.shell, b.shell),
    enablePipefail: undefined,
    hostAddsPipefail: false,
    tolerated: a.tolerated === true && b.tolerated,
    maybeWindows: a.maybeWindows === true || b.maybeWindows,
    partial: a.partial === true || b.partial,
    tentative: a.tentative === true || b.tentative,
    readOnly: a.readOnly === true || b.readOnly,
  };
}

/** Adds an entry, written on one line, in front of another key of the same map. */
export function addEntry(text: string, before: ScalarSource, entry: string): TextEdit {
  const column = before.start - (text.lastIndexOf("\n", before.start) + 1);
  return { start: before.start, end: before.start, text: entry + (before.inFlow ? ", " : `\n${" ".repeat(column)}`) };
}
