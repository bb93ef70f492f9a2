import { detectDialect, readShebang } from "../../syntax/dialect.js";
import { parse } from "../../syntax/parse.js";
import type { Dialect, Script, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { defineHost } from "../collector.js";
import type { ShellText } from "../holes.js";
import { type Shell, withHiddenOptions } from "../shell.js";
import { startsWithTemplate, StringReader } from "../strings/reader.js";
import { BRACES, CONFIGURE, ERB, TERRAFORM } from "./languages.js";
import { SIGNS, TEMPLATE_SUFFIX } from "./names.js";
import { render } from "./render.js";
import { tagsIn, type TagSyntax } from "./tags.js";

/** The languages that a file may be written in, the likeliest first. */
function syntaxesOf(path: string, text: string): TagSyntax[] {
  if (/\.(j2|jinja2?|gotmpl|mustache|hbs)$/i.test(path)) return [BRACES];
  if (/\.(erb|epp|ejs)$/i.test(path)) return [ERB];
  if (/\.tftpl$/i.test(path)) return [TERRAFORM];
  return [
    ...(SIGNS.erb.test(text) ? [ERB] : []),
    ...(SIGNS.terraform.test(text) ? [TERRAFORM] : []),
    ...(SIGNS.braces.test(text) ? [BRACES] : []),
    ...(TEMPLATE_SUFFIX.test(path) ? [CONFIGURE] : []),
  ];
}

/** Whether the shell itself would meet a tag outside quotes: `docker ps --format '{{ .ID }}'` is no template. */
function meetsTag(script: Script): boolean {
  let found = false;
  walk(script, ({ type, start, parent }) => {
    const head = script.text.slice(start, start + 3);
    if (type === "Redirect") found ||= head.startsWith("<%");
    else if (parent?.type === "Simple") found ||= /^-?(\}\}|%\})|^\{%|^%\{/.test(head);
  });
  return found;
}

/** Under a plain name, a script is a template only if its tags make no sense as shell. */
function isTemplate(text: string, syntax: TagSyntax, [first]: ShellText[], dialect: Dialect): boolean {
  const plain = parse(text, { dialect });
  const [problem] = plain.problems;
  if (!problem || meetsTag(plain)) return meetsTag(plain);
  if (parse(first!.mapped.text, { dialect, holes: first!.holes }).problems.length === 0) return true;
  const startsLine = (at: number): boolean => /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, at - 80), at));
  return tagsIn(text, syntax).some(
    ({ start, end, effects }) =>
      (start <= problem.start && problem.start < end && startsLine(start)) ||
      (syntax === ERB && effects.includes("open")),
  );
}

export const host = defineHost((out, file) => {
  const { text } = out.source;
  const name = file.path.replace(TEMPLATE_SUFFIX, "");
  // Most scripts with `{{` in them give it to some program, and their parse is wanted anyway.
  const plain = name === file.path ? file.asScript?.() : undefined;
  if (plain?.problems.length === 0 && !meetsTag(plain)) return false;
  const strings = new StringReader();
  const readings = syntaxesOf(file.path, text).map((syntax) => {
    const rendered = render(out.source, syntax, strings);
    const scripts = rendered.renderings.map((mapped) => strings.withHoles(mapped));
    return { syntax, scripts, ...rendered };
  });
  const start = readings[0]?.scripts[0]!.mapped.text ?? text;
  // `#!@BASH@` says more before it is filled in, and `#!{{ shell }}` says nothing.
  const shebang = readShebang(text)?.dialect ? readShebang(text) : readShebang(start);
  const isOpen = shebang?.interpreter.includes("__hole") ?? true;
  if (!shebang?.dialect && !(isOpen && detectDialect("", name))) return false;
  const named = name.endsWith(".sh") ? undefined : name;
  const dialect = file.shell ?? detectDialect(text, named) ?? detectDialect(isOpen ? "" : start, named) ?? "bash";

  const parses = ({ mapped, holes }: ShellText): boolean =>
    parse(mapped.text, { dialect, holes }).problems.length === 0;
  const candidates =
    name === file.path ? readings.filter((each) => isTemplate(text, each.syntax, each.scripts, dialect)) : readings;
  const reading = (candidates.length > 1 && candidates.find(({ scripts }) => parses(scripts[0]!))) || candidates[0];
  if (!reading) return false;

  for (const comment of reading.comments) out.comment(textOfComment(text, comment), "");
  for (const place of reading.unread) out.skip(place, place.reason);
  const shell: Shell = { dialect, options: {}, reason: "" };
  for (const script of reading.scripts) {
    out.add(script, {
      shell: startsWithTemplate(script.mapped) && reading.syntax !== CONFIGURE ? withHiddenOptions(shell) : shell,
      noun: "script",
      asFile: true,
      multiline: true,
      tentative: true,
      partial: reading.hasLogic,
    });
  }
  return true;
});

/** A comment tag without its marks. */
function textOfComment(text: string, { start, end }: Span): Span {
  const written = text.slice(start, end);
  const opener = /^\W*/.exec(written)![0].length;
  return { start: start + opener, end: start + Math.max(opener, written.search(/(\*\/ ?)?-?..$/)) };
}
