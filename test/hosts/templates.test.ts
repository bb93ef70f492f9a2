import { expect, test } from "vitest";
import { LimitError } from "../../src/syntax/limits.js";
import { counts, extract, only, replaced, shown, tryExtract, written } from "./support.js";

const renderings = async (path: string, text: string) => (await extract(path, text)).snippets.map(shown);

test.each([
  ["a.sh.j2", "a {{ b | c({'d': '}}'}) }} ${#e} ${{{ f }}}", ["a «{{ b | c({'d': '}}'}) }}» ${#e} ${«{{ f }}»}"]],
  ["a.sh.j2", "{# note #}\n  {% for x in y %}\na\n{% endfor %}\n{% set z = 1 %}\nb\n", ["a\nb\n"]],
  ["a.sh.j2", "{% if x %}\na\n{% elif y %}\nb\n{% else %}\nc\n{% endif %}\n", ["a\n", "b\n", "c\n"]],
  ["a.sh.j2", "{% if x %}a{% else %}{% if y %}b{% else %}c{% endif %}{% endif %}", ["a", "b", "c"]],
  ["a.sh.j2", "a {% if x -%}\n  --flag{% endif %}\nb", ["a --flag\nb"]],
  ["a.sh.j2", "{% raw %}a '{{.ID}}'{% endraw %} {{ b }}", ["a '{{.ID}}' «{{ b }}»"]],
  [
    "a.sh.tmpl",
    "{{/* }} */}}\n{{- range $x := .Y }}\na {{ $x }}\n{{- else }}\nb\n{{- end }}\n",
    ["a «{{ $x }}»\n", "b\n"],
  ],
  ["a.sh.mustache", "{{#x}}\na {{y}}\n{{/x}}\n", ["a «{{y}}»\n"]],
  [
    "a.sh.erb",
    "<% p('x').each do |y| -%>\na <%= y %> '{{.ID}}' '<%%'\n<% end -%>\n",
    ["a «<%= y %>» '{{.ID}}' '<%'\n"],
  ],
  ["a.sh.erb", "<% if_p('x') do |y| %>a<% end.else do %>b<% end %>", ["a", "b"]],
  [
    "a.sh.erb",
    "<%\n  x = if y then 1 else 2 end\n  z.each { |w| puts 'end' if w }\n%>\n<% if x %>a<% else %>b<% end %>",
    ["a", "b"],
  ],
  ["a.sh.epp", "<%- | $x | -%>\n<% if $x { %>a<% } else { %>b<% } %>", ["a", "b"]],
  ["a.sh.tpl", '%{ for p in split("}", q) ~}\na ${p} $${#r[@]}\n%{ endfor ~}\n', ["a «${p}» ${#r[@]}\n"]],
  ["a.sh.tpl", "a ${b}", ["a ${b}"]],
  ["a.sh.in", '@PYTHON@ a "$@" "${b[@]}"', ['«@PYTHON@» a "$@" "${b[@]}"']],
])("%s: %j", async (path, text, expected) => {
  expect(await renderings(path, text)).toEqual(expected);
});

test.each([
  ["start.erb", "<% x = 1 %>\n#!/bin/dash\na", "dash program"],
  ["tool.in", "#!@BASH@\na", "bash program"],
  ["a.sh.j2", "#!{{ shell }}\na", "bash program"],
  ["a.zsh.j2", "a", "zsh library"],
  ["a.sh.j2", "#!/usr/bin/python\na", undefined],
  ["cloud.yaml.tpl", "files:\n  - |\n#!/bin/sh\n", undefined],
  ["nginx.conf.j2", "a", undefined],
])("%s with %j is %s", async (path, text, expected) => {
  const setup = (await tryExtract(path, text))?.snippets[0]!.setup;
  expect(setup && `${setup.dialect} ${setup.kind}`).toBe(expected);
});

test.each([
  [true, "X={{ settings.get('a', 'b') }}"],
  [true, "X={{ a }}"],
  [true, "{% if a %}\nb\n{% endif %}"],
  [true, "<%= a %> b"],
  [true, "X=<%= p('a') %>"],
  [true, "<% if a %>\nif b; then\n<% end %>"],
  [true, "%{ if a ~}\nb\n%{ endif ~}"],
  [false, "docker ps --format '{{ .ID }}'"],
  [false, "docker ps --format '{{ .ID }}'\nif a; then"],
  [false, "cat <<EOF\n{% if a %}\n<%= b %>\nEOF"],
  [false, 'echo "$${a}"'],
])("under a plain name, it is a template: %s for %j", async (expected, body) => {
  for (const path of ["a.sh", "bin/start"]) {
    expect((await tryExtract(path, `#!/bin/bash\n${body}\n`)) !== undefined).toBe(expected);
  }
});

test("places and edits go around the tags", async () => {
  const file = "%{ if x }\r\na ${b} | c\r\n%{ endif }\r\n";
  const snippet = await only("a.sh.tftpl", file);
  expect(written(file, snippet, "| c")).toBe("| c");
  expect(replaced(file, snippet, "c", 'c "${d}"')).toBe(file.replace("| c", () => '| c "$${d}"'));
  expect(replaced(file, snippet, snippet.text, "d")).toBeUndefined();
  expect(snippet.setup.shellIsUncertain).toBe(true);
});

test("macros, and branches past the limit, are noted", async () => {
  expect(await counts("a.sh.j2", "{% macro m() %}\na\n{% endmacro %}\nb\n")).toEqual({ read: 1, skipped: 1 });
  expect(await counts("a.sh.j2", `{% if x %}a${"{% elif y %}b".repeat(9)}{% endif %}`)).toEqual({
    read: 8,
    skipped: 2,
  });
});

test("blocks that nest too deeply are refused", async () => {
  await expect(tryExtract("a.sh.j2", "{% if x %}".repeat(1000))).rejects.toThrow(LimitError);
});

test.each(["{{ ", "{% ", "{# ", "<% ", "${", "{{ a }}", "{% if a %}b{% else %}c{% endif %}"])(
  "100,000 times %j is read",
  async (tag) => {
    const suffix = tag.startsWith("<") ? "erb" : tag.startsWith("$") ? "tftpl" : "j2";
    expect((await extract(`a.sh.${suffix}`, `a ${tag.repeat(100_000)}`)).snippets).toHaveLength(1);
  },
);
