import { type Collector, defineHost, type HostRepair, type Run } from "../collector.js";
import { endOfBraces } from "../holes.js";
import { linesOf } from "../line-ends.js";
import { type MappedText, MappedTextBuilder } from "../mapped-text.js";
import { type Interpreter, interpreterOf, withHiddenOptions } from "../shell.js";
import { dedented, trimmed } from "../strings/pieces.js";
import { doubled, verbatim } from "../strings/quoting.js";
import { StringReader } from "../strings/reader.js";
import { addScript, shebangShell } from "../strings/scripts.js";
import { type Item, readJustfile, stringsIn } from "./items.js";
import { type Settings, settingsOf } from "./settings.js";

const INTERPOLATIONS = doubled(["{{"], /\{\{/, (_, at, text) => endOfBraces(text, at + 2, "'\"`"));
const NO_RECIPE = /^(\[|(export[ \t]+)?[\w-]+[ \t]*:=)/;

function shellOf(setting: string | undefined, usual: string, what: string): Interpreter {
  const commandLine = setting === undefined ? usual : stringsIn(setting).join(" ");
  return interpreterOf(commandLine, `just runs this ${what} with \`${commandLine}\``);
}

/** Each line of a plain recipe gets a shell of its own. A backslash joins the next one to it, without its indentation. */
function readLines(
  out: Collector,
  strings: StringReader,
  body: MappedText,
  settings: Settings | undefined,
  run: Run,
): void {
  const lines = linesOf(body.text);
  const sigil = settings?.has("guards") ? /^[-@?]{0,3}/ : /^(@-?|-@?)?/;
  for (let at = 0; at < lines.length; at++) {
    let { start, end } = lines[at]!;
    const first = body.text.slice(start, end);
    const sigils = sigil.exec(first)![0];
    const command = new MappedTextBuilder(body);
    const mayContinue = !(settings?.has("ignore-comments") && first.startsWith("#"));
    const resumed: number[] = [];
    start += sigils.length;
    while (mayContinue && body.text[end - 1] === "\\" && at + 1 < lines.length) {
      command.copy(start, end - 1);
      ({ start, end } = lines[++at]!);
      start = end - body.text.slice(start, end).trimStart().length;
      resumed.push(start);
    }
    // At the start of a continued line, a blank would be taken for indentation.
    const escape = (text: string, place: number): string | undefined =>
      text.includes("\n") || (/^\s/.test(text) && resumed.includes(place)) ? undefined : text;
    const mapped = command.copy(start, end).build({ escape });
    if (/^\s*#/.test(mapped.text)) {
      const place = mapped.toFileSpan({ start: mapped.text.indexOf("#"), end: mapped.text.length });
      out.extraction.comments.push({ ...place, text: mapped.text.trimStart().slice(1) });
    } else {
      addScript(out, strings, mapped, { ...run, tolerated: /[-?]/.test(sigils), multiline: false });
    }
  }
}

function scriptShell(body: MappedText, attributes: string, settings: Settings | undefined): Interpreter | undefined {
  const marked = /[[,]\s*script\b(\([^)]*\)|:[^,\]]*)?/.exec(attributes);
  if (/[[,]\s*shell\s*[,\]]/.test(attributes)) return undefined;
  const shebang = marked ? undefined : shebangShell(body);
  if (shebang || !(marked || settings?.has("default-script"))) return shebang;
  return shellOf(marked?.[1] ?? settings?.get("script-interpreter"), "sh -eu", "script");
}

function withPipefail([first]: Item[], text: string): HostRepair {
  // A comment right above a recipe is its description.
  const start = text.lastIndexOf("\n\n", first!.start) + 2;
  const at = start > 1 ? start : text.startsWith("#!") ? text.indexOf("\n") + 1 : 0;
  const edit = { start: at, end: at, text: 'set shell := ["bash", "-o", "pipefail", "-cu"]\n\n' };
  return { description: "Run all recipe lines in bash with pipefail", edits: [edit] };
}

export const host = defineHost((out, file) => {
  const { source } = out;
  const strings = new StringReader();
  const { items, comments, backticks } = readJustfile(source.text);
  for (const comment of comments) out.comment(comment);
  const settings = settingsOf(items, file);
  const shell = shellOf(settings?.get("shell"), "sh -cu", "line");
  const hasWindowsShell = ["windows-shell", "windows-powershell"].some((name) => settings?.has(name));
  const plain: Run = {
    shell: settings || typeof shell === "string" ? shell : withHiddenOptions(shell),
    noun: "recipe line",
    maybeWindows: hasWindowsShell,
    enablePipefail: () => (settings && !settings.has("shell") ? withPipefail(items, source.text) : undefined),
  };
  for (const inside of backticks) {
    addScript(out, strings, dedented(strings.decode(source, verbatim(/`/), inside)), { ...plain, noun: "backtick" });
  }

  let attributes = "";
  for (const item of items) {
    const own = attributes;
    attributes = item.text.startsWith("[") ? attributes + item.text : "";
    if (NO_RECIPE.test(item.text)) continue;
    const body = trimmed(dedented(strings.decode(source, INTERPOLATIONS, item.body)));
    const job = `recipe at ${item.start}`;
    const script = scriptShell(body, own, settings);
    const systems = own.match(/(?<=[[,]\s*)(windows|unix|linux|macos|\w+bsd)(?=\s*[,\]])/g);
    const maybeWindows = hasWindowsShell && (systems?.includes("windows") ?? true);
    if (script) addScript(out, strings, body, { shell: script, noun: "recipe", job, multiline: true });
    else if (!maybeWindows || systems?.length !== 1)
      readLines(out, strings, body, settings, { ...plain, job, maybeWindows });
  }
  return true;
});
