import { expect, test } from "vitest";
import { counts, extract, only, replaced, setupOf, shown, withPipefail, written } from "./support.js";

const FILE = "roles/a/tasks/main.yml";

test.each([
  ["sh", "shell: a"],
  ["bash", "ansible.builtin.shell: {cmd: a, executable: /bin/bash}"],
  ["bash", "shell: a\n  args: {executable: bash}"],
  ["bash", "shell: executable=/bin/bash a"],
  ["ash", "shell: set -o pipefail; a"],
  ["sh tolerated", "shell: a\n  ignore_errors: yes"],
  ["sh", "shell: a\n  ignore_errors: no"],
  ["sh tolerated", "shell: a\n  failed_when: false"],
  ["sh tolerated", "block: [shell: a]\n  ignore_errors: true"],
  ["sh", "block: [shell: a]\n  ignore_errors: '{{ x }}'"],
  ["sh", "shell: a\n  register: r\n  failed_when: r.rc > 1"],
  ["sh", "shell: a\n  register: r\n  ignore_errors: true\n- fail:\n  when: r is failed or r.stdout"],
  ["sh", "shell: a\n  register: for_another_file\n  failed_when: false"],
  ["sh tolerated", "shell: a\n  register: r\n  failed_when: r['stderr'] or not r.stdout_lines"],
  ["bash", "hosts: all\n  module_defaults: {shell: {executable: /bin/bash}}\n  tasks: [shell: a]"],
])("%s: %j", async (expected, task) => {
  expect(setupOf(await only(FILE, `- ${task}\n`))).toBe(expected);
});

test("tasks are found in plays and blocks, and nothing else is taken for one", async () => {
  const text = `- hosts: all
  vars: {shell: no}
  pre_tasks: [shell: a]
  tasks:
    - block: [shell: b]
      rescue: [shell: c]
      always: [command: no, user: {shell: /bin/no}]
    - {shell: print(1), args: {executable: /usr/bin/python3}}
  handlers: [shell: d]
`;
  expect((await extract("site.yml", text)).snippets.map(shown)).toEqual(["a", "b", "c", "d"]);
});

test("Jinja values are holes, and inline parameters are not part of the command", async () => {
  const file = `- shell: a {{ x | default("}}") }} chdir={{ dir }}/y | b \${#n} creates="a b"\n`;
  const snippet = await only(FILE, file);
  expect(shown(snippet)).toBe('a «{{ x | default("}}") }}» | b ${#n} ');
  expect(written(file, snippet, "| b")).toBe("| b");
  expect(replaced(file, snippet, snippet.text, "c")).toBeUndefined();
});

test.each([
  ['shell: echo "a chdir=b" | \\ c', 'echo "a chdir=b" | c'],
  ["shell: {cmd: make chdir=b}", "make chdir=b"],
])("only a free-form command loses words, and none in quotes: %j", async (task, expected) => {
  expect((await only(FILE, `- ${task}\n`)).text).toBe(expected);
});

test.each(["shell: a {% if x %}|| true{% endif %}", "shell: a\n  args: {executable: '{{ sh }}'}"])(
  "skipped and counted: %j",
  async (task) => {
    expect(await counts(FILE, `- ${task}\n`)).toEqual({ read: 0, skipped: 1 });
  },
);

test.each([
  ["- name: x\n  shell: a | b\n", "- name: x\n  args: { executable: /bin/bash }\n  shell: set -o pipefail; a | b\n"],
  [
    "- shell: |\n    a | b\n  args:\n    chdir: x\n",
    "- shell: |\n    set -o pipefail\n    a | b\n  args:\n    executable: /bin/bash\n    chdir: x\n",
  ],
  ["- shell:\n    cmd: a | b\n", "- shell:\n    executable: /bin/bash\n    cmd: set -o pipefail; a | b\n"],
])("pipefail comes with bash: %j", async (before, after) => {
  expect(withPipefail(before, await only(FILE, before))).toBe(after);
  expect(setupOf(await only(FILE, after))).toBe("bash");
});

test.each([
  "- shell: a | b  # noqa risky-shell-pipe",
  "- name: x  # noqa: no-changed-when risky-shell-pipe\n\n  shell: |\n    a | b",
  "- shell: a | b\n  # noqa 306\n  register: x",
])("a waiver for ansible-lint makes pipefail unknown in its own task: %j", async (task) => {
  const { snippets } = await extract("tasks/main.yml", `- shell: c # noqa no-changed-when\n${task}\n- shell: d\n`);
  expect(snippets.map(setupOf)).toEqual(["sh", "sh pipefail?", "sh"]);
});
