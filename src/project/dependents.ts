import { readShebang } from "../syntax/dialect.js";
import { isHostName, isMakefile, type PieceReader } from "./files.js";
import { verbOf } from "./mentions.js";
import { nameOf } from "./paths.js";
import type { Project } from "./project.js";

/** Those that take in the file's text: what sources or includes it, or may. */
function readersOf(file: string, project: Project): string[] {
  const mentions = project.mentionsOf(file, project.root).filter((mention) => {
    const verb = verbOf(mention);
    const includes =
      /\b(include|local|file|template|extends|import)\b/.test(mention.before) || isHostName(nameOf(file));
    return verb === "sources" || includes || (verb === "other" && project.mayRunWhatItNames(mention));
  });
  return [...mentions, ...project.pickersOf(file, project.root)].map(({ path }) => path);
}

/** The Makefiles that a Makefile may include, by the names and patterns on its `include` lines. */
function includedBy(file: string, project: Project): string[] {
  const lines = project.texts.at(file)?.text.match(/^ *[-s]?include\s.*/gm) ?? [];
  const paths = lines.flatMap((line) => line.match(/[\w./*+-]+/g)?.slice(1) ?? []);
  return paths.flatMap((path) =>
    project.tree.resolve({
      path: path.replace(/^\/+/, ""),
      anchor: "unknown",
      from: file,
      pattern: path.includes("*") ? "glob" : undefined,
    }),
  );
}

/** The files that take their options from this one: those that it sources, and those that it executes. */
async function startedBy(
  file: string,
  project: Project,
  read: PieceReader,
): Promise<{ sourced: string[]; executed: string[] }> {
  const sourced = isMakefile(nameOf(file)) ? includedBy(file, project) : [];
  const executed: string[] = [];
  for (const { how, targets, operands, shell } of project.texts.at(file) ? await project.linksOf(file, read) : []) {
    // A script that runs another by its path changes nothing for it, unless others run it in another way.
    const isMoot = (target: string): boolean =>
      !shell && !isHostName(nameOf(file)) && readShebang(project.texts.at(target)?.text ?? "")?.args.length === 0;
    for (const target of targets)
      if (how === "sources") sourced.push(target);
      else if (!isMoot(target)) executed.push(target);
    const [program] = targets;
    if (operands.size > 0 && program && project.isRunner(program))
      for (const operand of operands) sourced.push(operand);
  }
  return { sourced, executed };
}

/** The files whose findings can depend on these, by what the project holds now. It errs towards too many. */
export async function dependentsOf(changed: readonly string[], project: Project, read: PieceReader): Promise<string[]> {
  const above = new Set(changed);
  for (const file of above) for (const reader of readersOf(file, project)) above.add(reader);
  // The options that a changed library sets reach the other libraries of its callers too.
  const below = new Set(above);
  const executed = new Set<string>();
  for (const file of below) {
    const started = await startedBy(file, project, read);
    for (const target of started.sourced) below.add(target);
    if (changed.includes(file)) for (const target of started.executed) executed.add(target);
  }
  // What a changed file executes with other options hands those on to its libraries.
  for (const file of executed)
    for (const target of (await startedBy(file, project, read)).sourced) executed.add(target);
  return [...new Set([...below, ...executed])];
}
