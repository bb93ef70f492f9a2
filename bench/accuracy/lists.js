import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { InputError } from "./command.js";

const COLUMNS = {
  bugs: ["repo", "fix_commit", "path", "first_line", "last_line", "host", "kind", "note", "visible"],
  verdicts: ["repo", "commit", "path", "line", "rule", "verdict", "cue", "reason"],
  fixes: ["repo", "commit", "path", "line", "rule", "breaks", "passes_review", "reason"],
};
const REPO = /^[\w-]+\/[\w.-]+$/;
const COMMIT = /^[0-9a-f]{7,64}$/;
const LINE = /^[1-9]\d*$/;
const FORMS = {
  repo: REPO,
  commit: COMMIT,
  fix_commit: COMMIT,
  line: LINE,
  first_line: LINE,
  last_line: LINE,
  path: /./,
  verdict: /^(bug|slip|harmless|intended|wrong|)$/,
};

function readRows(file, columns, { hasHeader }) {
  const lines = readFileSync(file, "utf8").split(/\r?\n/);
  if (hasHeader && lines[0] !== columns.join("\t")) {
    throw new InputError(`${file}: the columns must be ${columns.join(", ")}`);
  }
  return lines.flatMap((line, index) => {
    if (line.trim() === "" || (hasHeader && index === 0)) return [];
    const cells = line.split("\t");
    const entries = columns.map((column, at) => {
      const cell = cells[at] ?? "";
      if (FORMS[column]?.test(cell) === false) throw new InputError(`${file}:${index + 1}: bad ${column} "${cell}"`);
      return [column, FORMS[column] === LINE ? Number(cell) : cell];
    });
    return [Object.fromEntries(entries)];
  });
}

/** The rows under `folder`, each with the name of its `list`. `only` holds names like `bugs`, `survey` or `bugs/survey`. */
export function readLists(folder, only) {
  const lists = ["bugs", "verdicts"].flatMap((type) =>
    (existsSync(path.join(folder, type)) ? readdirSync(path.join(folder, type)).sort() : [])
      .filter((file) => file.endsWith(".tsv"))
      .map((file) => ({ type, name: path.basename(file, ".tsv"), file: path.join(folder, type, file) })),
  );
  if (lists.length === 0) throw new InputError(`no lists in ${folder}`);
  const answersTo = ({ type, name }, wanted) => [type, name, `${type}/${name}`].includes(wanted);
  const unknown = only?.find((wanted) => !lists.some((list) => answersTo(list, wanted)));
  if (unknown !== undefined) {
    throw new InputError(`no list "${unknown}" among ${lists.map(({ type, name }) => `${type}/${name}`).join(", ")}`);
  }
  const rowsOf = (type) =>
    lists
      .filter((list) => list.type === type && (!only || only.some((wanted) => answersTo(list, wanted))))
      .flatMap(({ name, file }) =>
        readRows(file, COLUMNS[type], { hasHeader: true }).map((row) => ({ ...row, list: name })),
      );
  return { bugs: rowsOf("bugs"), verdicts: rowsOf("verdicts") };
}

export const readRepositories = (file) => readRows(file, ["repo", "commit"], { hasHeader: false });

export function formatRows(type, rows) {
  const cells = rows.map((row) => COLUMNS[type].map((column) => row[column] ?? ""));
  return [COLUMNS[type], ...cells].map((line) => `${line.join("\t")}\n`).join("");
}
