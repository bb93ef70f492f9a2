import { programOf, visitNear } from "../flow/queries/behaviour.js";
import type { Flow, Visit } from "../flow/facts.js";
import { failureOf, isNoticed } from "../flow/queries/fate.js";
import { commandLine, destroyedPaths, type Invocation, sketch } from "../commands/invocation.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import type { Command, Word } from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { createRule } from "./rule.js";
import { describe, place } from "./support/describe.js";
import { addHandler, fix, leaveKeyword, plainGap, repair, replace } from "./support/edits.js";
import { contains, isStatement, nextStatement, statementsAfter, textOf } from "./support/tree.js";

const MAX_STATEMENTS = 12;
const LOOKBACK = 2000;
const ENSURES_FOLDER = /(\bmkdir|git[ _]clone|(\[|test|!) -d) [^\n;&|]*|\bcd [^\n;&|]*(?=\|\|)/g;
const OWN_FOLDER = /\$\{?(0|BASH_SOURCE|HOME|PWD|OLDPWD)\b|\b(pwd|mktemp)\b/;

function changesFolder(program: Invocation | undefined): boolean {
  return program?.name === "cd" || program?.name === "pushd";
}

/** A folder that is there as surely as the script itself. */
function surelyExists(target: Word | undefined, flow: Flow): boolean {
  if (!target || /^(\/(tmp|usr|etc|root|var|opt)?\/?|~|-|(\.\.?\/?)+)$/.test(target.literal ?? "")) return true;
  const text = textOf(target, flow);
  if (/^~\/\.(config|cache|local(\/share)?)\/?$|^"?\$\(dirname "[^"]+"\)(\/\.\.)+"?$/.test(text)) return true;
  if (/^"(\$\(dirname "[^"]+"\)|\$\{?\w+\}?\/\.\.)"$/.test(text)) return true;
  // A library is installed anywhere, and without quotes a space in its path is enough to make `cd` fail.
  if (flow.isLibrary && /^\$\(dirname \$\{?BASH_SOURCE[^)]*\)$/.test(text)) return false;
  const [first] = target.parts;
  const assignments = first?.type === "Parameter" ? (flow.index.assignments.get(first.name) ?? []) : [];
  return (
    [target, ...assignments.filter((assignment) => !contains(assignment, target))].some((node) =>
      OWN_FOLDER.test(textOf(node, flow)),
    ) && !/[a-z]/.test(sketch(target))
  );
}

/** An earlier line has made the folder, or looked for it. */
function isKnownToExist({ node, invocation }: Visit, flow: Flow): boolean {
  const target = invocation?.args.at(-1);
  if (!target) return false;
  const folder = textOf(target, flow);
  const before = textOf({ start: Math.max(0, node.start - LOOKBACK), end: node.start }, flow);
  const namesFolder = (word: string): boolean =>
    word.replaceAll('"', "") === folder.replaceAll('"', "") || word.replace(/(\.git)?"?$/, "").endsWith(`/${folder}`);
  const sinceAssigned = before.slice(before.lastIndexOf(`${folder.replace(/\W/g, "")}=`, before.lastIndexOf("\n")) + 1);
  return [...sinceAssigned.matchAll(ENSURES_FOLDER)].some(([command]) => command.split(/[\s()]+/).some(namesFolder));
}

/** Whether a command run in the wrong folder would destroy things that it was not meant for. */
function sweepsFolder(program: Invocation): boolean {
  const paths = destroyedPaths(program);
  const line = commandLine(program);
  // A named path that is not there only makes `chmod` complain, and so does a named commit.
  if (/^git reset --hard [\da-fv§]/.test(line)) return false;
  const isRecursive = line.startsWith("rm ") ? / -\w*[rR]/.test(line) : !line.startsWith("ch");
  const sweeps = (path: Word): boolean =>
    /^(\.\/)?(\*|\.$|\.\*|\.\/?$)/.test(sketch(path)) || (isRecursive && /^[\w.][^§]*$/.test(sketch(path)));
  return paths !== undefined && (paths.length === 0 ? program.name === "git" : paths.some(sweeps));
}

/** `rm -rf *` does so much harm that even a folder that was just made is no excuse. */
function takesEverything({ invocation }: Visit): boolean {
  return invocation?.args.some((word) => /^(\.\/)?\*$|^\.\/?$/.test(sketch(word))) ?? false;
}

function destroyerAfter(cd: Visit, flow: Flow): Visit | undefined {
  let found: Visit | undefined;
  let hasMoved = false;
  for (const statement of statementsAfter(cd.node, MAX_STATEMENTS)) {
    walk(statement, (node) => {
      const visit = node.type === "Simple" && !hasMoved && !found ? visitNear(cd, node, flow) : undefined;
      const program = programOf(visit);
      hasMoved ||= changesFolder(program) || program?.name === "popd";
      if (program && sweepsFolder(program)) found = visit;
      return node.type !== "FunctionDefinition" && node.type !== "Word";
    });
  }
  return found;
}

export default createRule({
  id: "unchecked-cd",
  summary: "When `cd` fails, the next commands run in the wrong folder.",
  preset: "recommended",
  level: "warn",
  shellcheck: [2164],
  messages: {
    destroys: {
      message: "If {{command}} fails, {{next}} runs in the wrong folder.",
      advice: "Add `|| exit`.",
    },
    pwd: {
      message: "If {{command}} fails, `pwd` prints the current folder instead, and the substitution succeeds.",
      advice: "Join the two with `&&`.",
    },
    unchecked: {
      message: "If {{command}} fails, the {{unit}} goes on in the wrong folder.",
      advice: "Add `|| exit`.",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsNamed(flow, "cd", "pushd")) {
      const { node } = visit;
      const program = programOf(visit);
      const failure = isStatement(node) ? failureOf(visit) : undefined;
      const next = failure && visitNear(visit, nextStatement(node), flow);
      if (!program || !failure || !next) continue;
      if (
        !strict &&
        surelyExists(
          program.args.find(({ literal }) => !/^-./.test(literal ?? "")),
          flow,
        )
      )
        continue;
      const data = { command: describe(visit) };
      if (programOf(next)?.name === "pwd" && node.parent?.type === "CommandSubstitution") {
        // Whether errexit reaches into the substitution depends on the shell and on its options.
        const mayStop = visit.stops !== "off" && visit.scope.subshell?.owner.settings.errexit === "on";
        if (isNoticed(failure, "maybe-errexit") || (!strict && (mayStop || isKnownToExist(visit, flow)))) continue;
        const gap = plainGap(node as Command, next.node as Command, flow);
        report({
          node,
          messageId: "pwd",
          data,
          repairs: [fix("Join them with `&&`", gap && replace(gap, " && "))],
          about: [node],
        });
        continue;
      }
      const destroyer = isNoticed(failure) ? undefined : destroyerAfter(visit, flow);
      // A fixed path is part of the image or machine that the script was written for.
      const isSettled = (): boolean => program.args.at(-1)?.literal?.startsWith("/") || isKnownToExist(visit, flow);
      if (!strict && destroyer && !takesEverything(destroyer) && isSettled()) continue;
      if (!destroyer && (!strict || isNoticed(failure))) continue;
      const keyword = flow.isLibrary && !visit.scope.subshell ? "return" : leaveKeyword(visit);
      report({
        node,
        messageId: destroyer ? "destroys" : "unchecked",
        data: { ...data, next: destroyer ? describe(destroyer) : "" },
        related: [place(destroyer?.node, "this acts on relative paths", flow)],
        repairs: [repair(`Add \`|| ${keyword}\``, true, addHandler(node, keyword))],
        about: [node],
      });
    }
  },
});
