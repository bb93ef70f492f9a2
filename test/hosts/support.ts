import { expect } from "vitest";
import type { Snippet } from "../../src/hosts/host.js";
import { applyEdit } from "../../src/hosts/mapped-text.js";
import { extractWith, hostsFor } from "../../src/linter/file-kind.js";

export const WORKFLOW = ".github/workflows/ci.yml";

/** `others` are the files beside it, by path. */
export async function tryExtract(path: string, text: string, others: Record<string, string> = {}) {
  const files = new Map(Object.entries(others));
  return (await extractWith(hostsFor(path, text), { path, text, readFile: (name) => files.get(name) }))?.extraction;
}

export async function extract(path: string, text: string, others?: Record<string, string>) {
  const extraction = await tryExtract(path, text, others);
  expect(extraction?.problems).toEqual([]);
  return extraction!;
}

/** How many snippets are read, and how many are skipped. */
export async function counts(path: string, text: string, others?: Record<string, string>) {
  const { snippets, skipped } = await extract(path, text, others);
  return { read: snippets.length, skipped: skipped.length };
}

export async function only(path: string, text: string, others?: Record<string, string>) {
  const { snippets } = await extract(path, text, others);
  expect(snippets).toHaveLength(1);
  return snippets[0]!;
}

/** The text with each hole as «what the user wrote». */
export function shown({ text, holes }: Snippet) {
  return holes.reduceRight((result, hole) => applyEdit(result, { ...hole, text: `«${hole.display}»` }), text);
}

/** "bash errexit pipefail?" is bash with errexit on and pipefail unknown. */
export function setupOf({ setup }: Snippet) {
  const options = (["errexit", "pipefail"] as const)
    .filter((name) => (setup.options[name] ?? "off") !== "off")
    .map((name) => (setup.options[name] === "on" ? name : `${name}?`));
  return [setup.dialect, ...options, ...(setup.kind === "tolerated-task" ? ["tolerated"] : [])].join(" ");
}

export function spanOf({ text }: Snippet, part: string) {
  const start = text.indexOf(part);
  expect(start, `${part} in ${text}`).toBeGreaterThanOrEqual(0);
  return { start, end: start + part.length };
}

/** What the file has where the snippet has `part`. */
export function written(file: string, snippet: Snippet, part: string) {
  const { start, end } = snippet.toFileSpan(spanOf(snippet, part));
  return file.slice(start, end);
}

export function replaced(file: string, snippet: Snippet, part: string, text: string) {
  const edit = snippet.toFileEdit({ ...spanOf(snippet, part), text });
  return edit && applyEdit(file, edit);
}

export function inserted(file: string, snippet: Snippet, at: number, text: string) {
  const edit = snippet.toFileEdit({ start: at, end: at, text });
  return edit && applyEdit(file, edit);
}

export function withPipefail(file: string, snippet: Snippet) {
  return snippet.enablePipefail?.()?.edits.reduceRight(applyEdit, file);
}

/** A workflow of one job; the arguments are lines of the step, the job and the workflow. */
export function workflow(step: string, job = "runs-on: ubuntu-latest", top = "on: push") {
  const indent = (text: string, by: number) => text.replace(/\n(?=.)/g, `\n${" ".repeat(by)}`);
  return `${top}\njobs:\n  a:\n    ${indent(job, 4)}\n    steps:\n      - ${indent(step, 8)}\n`;
}

/** Each snippet as "its setup: its text". */
export async function summaries(path: string, text: string, others?: Record<string, string>) {
  const { snippets = [] } = (await tryExtract(path, text, others)) ?? {};
  return snippets.map((snippet) => `${setupOf(snippet)}: ${shown(snippet)}`);
}
