import type { MappedText } from "../mapped-text.js";
import { interpreterOf } from "../shell.js";
import { concatenate } from "../strings/pieces.js";
import { doubled, endOfBracket, endOfMatch, type Quoting, verbatim } from "../strings/quoting.js";
import { defineYamlHost, shellIn, type Use, type YamlShell } from "../yaml/host.js";
import type { YamlNode } from "../yaml/node.js";

const VARIABLES = doubled(["$"], /\$(?:\{|[A-Za-z_]\w*)/, (written, at, text) =>
  written === "${" ? endOfBracket(text, at + 1) : endOfMatch(written, at),
);
const PIECE = /"((?:[^"\\]|\\[^])*)"|'([^']*)'|(?:[^\s"'\\]|\\[^])+|\s+/g;

/** Outside single quotes, Compose drops every backslash and keeps what follows it. */
function escaped(reserved: RegExp): Quoting {
  return { special: /\\[^]/g, read: (written) => written[1]!, escape: (text) => text.replace(reserved, "\\$&") };
}

/** The words of a list, or of a string, which Compose splits without a shell. */
function wordsOf(node: YamlNode, shell: YamlShell): MappedText[] {
  if (!node.scalar) return node.items().flatMap(({ scalar }) => (scalar ? [shell.textOf(scalar)] : []));
  const line = shell.textOf(node.scalar);
  const words: MappedText[][] = [[]];
  for (const { 0: written, 1: double, 2: single, index } of line.text.matchAll(PIECE)) {
    const quote = (double ?? single) === undefined ? 0 : 1;
    const quoting = single !== undefined ? verbatim(/'/) : escaped(quote ? /["\\]/g : /[^\w./=-]/g);
    const span = { start: index + quote, end: index + written.length - quote };
    if (written.trim() === "") words.push([]);
    else words.at(-1)!.push(shell.strings.decode(line, quoting, span));
  }
  return words.filter((pieces) => pieces.length > 0).map(concatenate);
}

function readCommand(words: MappedText[], shell: YamlShell, use: Omit<Use, "shell">): void {
  const found = shellIn(
    words.map(({ text }) => text),
    use.image,
  );
  if (found) shell.add(words[found.script]!, { ...use, shell: found.shell });
}

function readService(service: YamlNode, shell: YamlShell): void {
  const use = { image: service.get("image").text ?? "", quoting: VARIABLES };
  const words = ["entrypoint", "command"].flatMap((key) => wordsOf(service.get(key), shell));
  readCommand(words, shell, { ...use, noun: "container" });
  const test = service.get("healthcheck", "test");
  const [form, ...rest] = test.items();
  const check = { ...use, noun: "health check" };
  if (form?.text === "CMD") return shell.command(rest, check);
  const script = form?.text === "CMD-SHELL" && rest.length === 1 ? rest[0]! : test;
  shell.script(script, { ...check, shell: interpreterOf("/bin/sh", "Docker runs this check with `/bin/sh -c`") });
}

export const host = defineYamlHost({
  surely: /(^|\/)(docker-)?compose\.ya?ml$/,
  oftenTemplated: true,
  read(root, shell, file) {
    const services = [...root.get("services").entries().values()];
    const isCompose = /compose/i.test(file.path) || services.some((each) => each.entry("image") ?? each.entry("build"));
    if (!isCompose || services.length === 0 || root.entry("jobs")) return false;
    for (const service of services) readService(service, shell);
    shell.out.dropRepeats();
    return true;
  },
});
