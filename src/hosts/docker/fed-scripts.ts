import { dialectOfProgram } from "../../syntax/dialect.js";
import { parse } from "../../syntax/parse.js";
import type { Node, Redirect, Simple, TemplateHole, Word } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { Fillers, type ShellText } from "../holes.js";
import { MappedTextBuilder } from "../mapped-text.js";

/** A here-document that a shell reads as its script. */
export interface FedScript {
  /** The words that start that shell, up to its last option. */
  commandLine: string;
  script: ShellText;
  /** Its failure need not fail the `RUN`. */
  tolerated: boolean;
}

const WRAPPER = /(^|\/)(env|exec|sudo|gosu|su-exec|busybox)$/;
const TAKES_VALUE = /^([-+][A-Za-z]*[oO]|--rcfile|--init-file)$/;

/** The last word that sets the shell up, if the command is a shell that takes its script from its input. */
function lastShellWord({ words }: Simple): Word | undefined {
  const texts = words.map(({ literal }) => literal ?? "");
  let at = texts.findIndex((text) => dialectOfProgram(text) !== undefined && !WRAPPER.test(text));
  if (at < 0 || (at > 0 && !WRAPPER.test(texts[0]!))) return undefined;
  const flags: string[] = [];
  for (
    let text;
    /^[-+]/.test((text = texts[at + 1] ?? "")) && !/^--?$/.test(text);
    at += TAKES_VALUE.test(text) ? 2 : 1
  ) {
    if (!text.startsWith("--")) flags.push(...text);
  }
  const operands = texts.slice(at + 1).filter((text) => !/^(--?|\/dev\/stdin)$/.test(text));
  const readsInput = flags.includes("s") || operands.length === 0;
  return readsInput && !flags.includes("c") && !flags.includes("n") ? words[at] : undefined;
}

/** The redirection that gives a command its input: its own, or that of a bare `cat` before it. */
function inputOf(command: Simple): Redirect | undefined {
  const own = command.redirects.findLast(({ operator, descriptor = "0" }) => operator[0] === "<" && descriptor === "0");
  if (own || command.parent.type !== "Pipeline") return own;
  const before = command.parent.stages[command.parent.stages.indexOf(command) - 1];
  const isCat = before?.type === "Simple" && before.words.length === 1 && before.words[0]!.literal === "cat";
  return isCat ? inputOf(before) : undefined;
}

function decidesRun(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "Script":
      return parent.body.at(-1) === node;
    case "Pipeline":
      return parent.stages.at(-1) === node && decidesRun(parent);
    case "AndOr":
      return parent.operators.every(({ text }) => text === "&&") && decidesRun(parent);
    default:
      return false;
  }
}

/** Under an unquoted delimiter the outer shell expands first, so each expansion is a hole and `\$` is `$`. */
function scriptOf({ mapped }: ShellText, body: Word, expands: boolean, outerStatusIsZero: boolean): ShellText {
  const { text } = mapped;
  const builder = new MappedTextBuilder(mapped);
  const fillers = new Fillers();
  const holes: TemplateHole[] = [];
  let copied = body.start;
  const copyUpTo = (end: number): void => {
    const from = copied;
    for (const { 1: escaped, index } of expands ? text.slice(from, end).matchAll(/\\([$`\\])/g) : []) {
      builder.copy(copied, from + index).replace(from + index, (copied = from + index + 2), escaped!);
    }
    builder.copy(copied, end);
  };
  for (const part of body.parts) {
    if (part.type === "Text") continue;
    copyUpTo(part.start);
    const written = text.slice(part.start, (copied = part.end));
    const start = builder.length;
    const end = builder.replace(part.start, part.end, fillers.wordFor(written)).length;
    const hole: TemplateHole = {
      start,
      end,
      display: part.type === "Hole" ? part.hole.display : written,
      role: "opaque",
    };
    if (outerStatusIsZero && /^\$(\?|\{\?\})$/.test(written)) {
      const reason = "the here-document's delimiter is not quoted, so the outer shell replaces it with 0 first";
      hole.shadows = { shellText: "$?", reason };
    }
    holes.push(hole);
  }
  // The last line end is not the body's to edit.
  copyUpTo(Math.max(copied, body.end - 1));
  const escape = (inserted: string): string =>
    fillers.restore(expands ? inserted.replace(/[$`]|\\(?!\n)/g, "\\$&") : inserted);
  return { mapped: builder.build({ escape }), holes };
}

/** The scripts that a `RUN` line, given with its here-documents, feeds to shells. */
export function fedScripts(run: ShellText): FedScript[] {
  const { text } = run.mapped;
  const found: FedScript[] = [];
  walk(parse(text, { dialect: "bash", holes: run.holes }), (node) => {
    if (node.type !== "Simple") return;
    const last = lastShellWord(node);
    const input = last && inputOf(node);
    if (!last || !input?.hereDocument) return;
    const expands = !/['"\\]/.test(text.slice(input.target.start, input.target.end));
    const script = scriptOf(run, input.hereDocument, expands, input.parent.start === 0);
    found.push({ commandLine: text.slice(node.start, last.end), script, tolerated: !decidesRun(node) });
  });
  return found;
}
