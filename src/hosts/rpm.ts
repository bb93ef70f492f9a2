import type { Span } from "../syntax/tree.js";
import { type Collector, defineHost } from "./collector.js";
import type { HoleMeaning } from "./holes.js";
import { linesOf } from "./line-ends.js";
import { type MappedText, MappedTextBuilder } from "./mapped-text.js";
import { type Interpreter, interpreterOf } from "./shell.js";
import { concatenate, fixedText } from "./strings/pieces.js";
import { doubled, endOfBracket, endOfMatch } from "./strings/quoting.js";
import { showsCode, StringReader } from "./strings/reader.js";

const BUILD_STEP = /^(prep|generate_buildrequires|conf|build|install|check|clean)$/;
const SCRIPTLET = /^((pre|post)(un)?(trans)?|verifyscript|((trans)?file)?trigger(prein|in|un|postun)?)$/;
const OTHER_SECTION = /^(package|description|files|changelog|sourcelist|patchlist|sepolicy|end)$/;
/** After any other scriptlet, rpm only warns of a failure and goes on. */
const STOPS_TRANSACTION = /^(pre(un)?(trans)?|verifyscript)$/;
const DIRECTIVE = /^\s*%(if(n?(arch|os))?|elif(arch|os)?|else|endif|define|global|undefine|dnl|bcond\w*)\b/;
const RUNS_TOOL =
  /^%\{?\??_*(configure|\w*(make|meson|ninja|cargo|ctest|pytest|tox|python|perl)\w*|\w+_(build|install|test|check))\}?$/;

// A name has at least three characters, so `date +%Y` is the shell's.
const MACROS = doubled(["%"], /%[{([]|%[?!]*[A-Za-z_]\w{2,}/, (written, at, text) =>
  written.length === 2 ? endOfBracket(text, at + 1) : endOfMatch(written, at),
);

interface Section {
  name: string;
  header: Span;
  /** How many conditionals are open at its header. */
  depth: number;
  lines: (Span & { isConditional: boolean })[];
}

function meaningOf(display: string): HoleMeaning {
  if (display === "%__spec_install_post") return { display, role: "message" };
  return { display, role: RUNS_TOOL.test(display) ? "work" : "opaque" };
}

/** `%{__rm}` is the path of rm. */
function programOf(macro: string): string | undefined {
  return /^%\{?__([a-z][a-z\d]*)\}?$/.exec(macro)?.[1] ?? (/^%\{?__mkdir_p\}?$/.test(macro) ? "mkdir -p" : undefined);
}

function shellOf(name: string, header: string): Interpreter {
  const commandLine = BUILD_STEP.test(name) ? "/bin/sh -e" : (/\s-p\s*(\S+)/.exec(header)?.[1] ?? "/bin/sh");
  const shell = interpreterOf(commandLine, `rpm runs \`%${name}\` with \`${commandLine}\``);
  if (typeof shell === "string") return commandLine.includes("%") ? "hidden" : "foreign";
  // Where RPM packages are built and installed, sh is bash in its POSIX mode.
  return shell.dialect === "sh"
    ? { ...shell, dialect: "bash", options: { ...shell.options, inheritErrexit: "on" } }
    : shell;
}

function readSection(out: Collector, { name, header, lines }: Section): void {
  const { source } = out;
  const isBuildStep = BUILD_STEP.test(name);
  const strings = new StringReader(meaningOf);
  const kept = new MappedTextBuilder(source);
  let copied = header.end;
  for (const { start, end } of lines) {
    if (start > copied) kept.protect(copied, start);
    kept.copy(start, (copied = Math.min(end + 1, source.text.length)));
  }
  const body: MappedText = kept.build({
    escape: (text) => text,
    // An option for the whole section must not hang on a conditional.
    review(inSource, { start, text }) {
      const line = lines.findLast((each) => each.start <= inSource.start);
      if (!line?.isConditional || !/^ ?(set )?-\w/.test(text)) return inSource;
      const isFirst = text.endsWith("\n") && body.text.slice(0, start).replace(/#.*/g, "").trim() === "";
      return isFirst ? { start: header.end + 1, end: header.end + 1, text } : undefined;
    },
  });
  let script = strings.decode(body, MACROS, { start: 0, end: body.text.trimEnd().length }, programOf);
  if (!showsCode(script)) return;
  if (name === "install") {
    // rpm's own steps follow, so the section's last status is not the result.
    const end = { start: script.text.length, end: script.text.length };
    script = concatenate([script, fixedText(script, end, `\n${strings.wordFor("%__spec_install_post")}`)]);
  }
  out.add(strings.withHoles(script), {
    shell: shellOf(name, source.text.slice(header.start, header.end)),
    noun: isBuildStep ? "section" : "scriptlet",
    job: isBuildStep ? "build" : undefined,
    tolerated: !isBuildStep && !STOPS_TRANSACTION.test(name),
    multiline: true,
    tentative: true,
  });
}

export const host = defineHost((out) => {
  const { text } = out.source;
  const sections: Section[] = [];
  let current: Section | undefined;
  let directiveEnd = -1;
  let depth = 0;
  for (const line of linesOf(text)) {
    const written = text.slice(line.start, line.end);
    if (/^\s*#/.test(written)) out.comment({ start: line.start + written.indexOf("#"), end: line.end });
    if (line.start <= directiveEnd || DIRECTIVE.test(written)) {
      // Every branch of a conditional is read. A definition goes on after a backslash, or to its closing brace.
      const opened = line.start > directiveEnd ? written.search(/%\{(expand|lua|shrink):/) : -1;
      const closed = opened < 0 ? 0 : endOfBracket(text, line.start + opened + 1);
      directiveEnd = Math.max(
        directiveEnd,
        closed < 0 ? text.length : closed - 1,
        written.endsWith("\\") ? line.end + 1 : 0,
      );
      depth += /^\s*%if/.test(written) ? 1 : /^\s*%endif/.test(written) ? -1 : 0;
      continue;
    }
    const name = /^%(\w+)(?:\s|$)/.exec(written)?.[1]?.toLowerCase() ?? "";
    if (BUILD_STEP.test(name) || SCRIPTLET.test(name))
      sections.push((current = { name, header: line, depth, lines: [] }));
    else if (OTHER_SECTION.test(name)) current = undefined;
    else current?.lines.push({ ...line, isConditional: depth > current.depth });
  }
  for (const section of sections) readSection(out, section);
  return true;
});
