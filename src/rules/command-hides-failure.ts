import { isSilenced, programOf, stageVisits, visitNear } from "../flow/queries/behaviour.js";
import { ROLES } from "../commands/command-table.js";
import type { Flow, Visit } from "../flow/facts.js";
import { evidenceFor, findUse } from "../flow/queries/fate.js";
import { hasFlag, type Invocation, sketch, sketchAll } from "../commands/invocation.js";
import { visitsNamed } from "../flow/queries/lookup.js";
import { outputOf } from "../flow/wording.js";
import type { Command } from "../syntax/tree.js";
import { createRule, type Report } from "./rule.js";
import { evidencePlace, quote } from "./support/describe.js";
import { fix, insert, repair, replace } from "./support/edits.js";
import { isUsedInSequel, programsAfter } from "./support/needed-later.js";
import { textOf } from "./support/tree.js";

type MessageId = "find" | "script" | "curl";
type Found = (Omit<Report<MessageId>, "node"> & { consumer?: Visit }) | undefined;

const VERIFIED_WITHIN = 800;

function find({ args }: Invocation, strict: boolean): Found {
  const execAt = args.findIndex(({ literal }) => literal === "-exec" || literal === "-execdir");
  const name = args[execAt + 1]?.literal;
  const terminator = args.at(-1);
  // With more after it, `-exec` is a test, and its status is used.
  if (execAt < 0 || name === undefined || terminator?.literal !== ";") return undefined;
  const isHousekeeping =
    (ROLES.get(name) ?? "work") !== "work" ||
    /^(cp|strip|install|sudo) |^(ba)?sh -c (rm|mv|cp|ln|cd|ls|test|\[|touch|chmod|echo|\w+_\w+) /.test(
      sketchAll(args.slice(execAt + 1)),
    );
  if (!strict && isHousekeeping) return undefined;
  const takesMany = args.at(-2)?.literal === "{}" && args.filter((word) => sketch(word).includes("{}")).length === 1;
  const repairs = [takesMany ? repair("Pass the files together with `+`", false, replace(terminator, "+")) : undefined];
  return { messageId: "find", data: { command: quote(name) }, repairs };
}

function script(program: Invocation): Found {
  if (!hasFlag(program, "c", /^command/) || hasFlag(program, "e", /^return/)) return undefined;
  return { messageId: "script", repairs: [fix("Add `-e`", insert(program.word.end, " -e"))] };
}

function isPlainlyChecked({ results }: Visit): boolean {
  return findUse(results, "or", "condition", "read") !== undefined;
}

/** The file's own name, as it is written. */
function savedName({ args }: Invocation, node: Command, flow: Flow): string | undefined {
  const flagAt = args.findIndex(({ literal }) => /^(-[a-zA-Z#]*o|--output)$/.test(literal ?? ""));
  const target = flagAt < 0 ? node.redirects.find(({ operator }) => operator.includes(">"))?.target : args[flagAt + 1];
  const word = target ?? args.find((each) => sketch(each).includes("/"));
  return word && textOf(word, flow).replace(/["']/g, "").split("/").at(-1);
}

/** Whether a program that would choke on an error page runs the file or reads it. */
function isUsedNext(program: Invocation, visit: Visit, flow: Flow): boolean {
  const name = savedName(program, visit.node as Command, flow);
  if (!name) return false;
  const onlyMovesIt = ({ role, name: later }: Invocation): boolean =>
    /^(preparation|cleanup|message|chore)$/.test(role) || /^(cp|install|curl|sed|cat)$/.test(later ?? "");
  return (
    name.endsWith(".list") ||
    isUsedInSequel(name, flow) ||
    programsAfter(visit, flow).some(
      (later) => !onlyMovesIt(later.invocation as Invocation) && textOf(later.node, flow).includes(name),
    )
  );
}

function curl(program: Invocation, visit: Visit, flow: Flow, strict: boolean): Found {
  const { node } = visit;
  const line = sketchAll(program.args);
  const hidesFlags = program.args.some(
    (word) => sketch(word) === "§" && /\[@\]|opt|arg|flag|param|\$@/i.test(textOf(word, flow)),
  );
  if (hidesFlags || hasFlag(program, "fwIKXdFTD", /^(fail|write-out|head|config|request|data|form|upload|json|dump)/))
    return;
  if (/(^| )(ftp|file):\/\/|(localhost|127\.0\.0\.1):\d|(-o|--output) ?\/dev\/null/.test(line)) return undefined;
  const pipeline = node.parent?.type === "Pipeline" ? visitNear(visit, node.parent, flow) : undefined;
  // A shell chokes on an error page, so only `strict` reports a download that is piped into one.
  const runsIt = pipeline && /^(ba|z)?sh$/.test(programOf(stageVisits(pipeline, flow)[1])?.name ?? "");
  const saves = hasFlag(program, "oO", /^(output|remote-name)/) || outputOf(node as Command) === "elsewhere";
  // A checksum, an unpacker or a look at the file rejects the error page anyway.
  const isVerified =
    /sha\d*sum|md5sum|gpg|\b(tar|unzip|gunzip|dpkg|rpm|bzip2|unxz|7z|jar -?[tx]\w*|cmp)\b|\bif (! )?grep\b|! jq\b|\bgrep .*(404|Not ?Found)| (--)?version\s/.test(
      flow.script.text.slice(node.end, node.end + VERIFIED_WITHIN),
    ) || /\b(sha\d*sum|md5sum)\b/.test(flow.setup.sequel ?? "");
  const isPacked = /\.(t?gz|xz|bz2|zst|tar|zip|deb|rpm|asc|sig)\b|checksum|sha\d+/i.test(line);
  if (
    pipeline
      ? !runsIt || pipeline.settings.pipefail !== "on" || !strict
      : !saves || isVerified || (isPacked && !strict && !isPlainlyChecked(visit))
  )
    return undefined;
  if (!pipeline && !strict && !isPlainlyChecked(visit) && isUsedNext(program, visit, flow)) return undefined;
  return { messageId: "curl", repairs: [fix("Add `--fail`", insert(program.word.end, " --fail"))], consumer: pipeline };
}

export default createRule<MessageId>({
  id: "command-hides-failure",
  summary: "A program succeeds although the work that it was asked to do has failed.",
  preset: "recommended",
  level: "warn",
  shellcheck: [],
  messages: {
    find: {
      message: "If {{command}} fails, `find` still succeeds: with `\\;`, the status of `-exec` only selects files.",
      advice: "End `-exec` with `{} +`, or use `-print0 | xargs -0 -n1`.",
    },
    script: {
      message: "`script` succeeds whatever its command does, unless it is given `-e`.",
      advice: "Add `-e` (`--return`).",
    },
    curl: {
      message:
        "If the server answers with an error such as 404, `curl` takes the error page for the download and succeeds.",
      advice: "Add `-f` (`--fail`).",
    },
  },
  check({ flow, strict, report }) {
    for (const visit of visitsNamed(flow, "find", "script", "curl")) {
      const program = programOf(visit);
      let found: Found;
      if (program?.name === "find") found = isSilenced(visit) && !strict ? undefined : find(program, strict);
      else if (program?.name === "script") found = script(program);
      else if (program?.name === "curl") found = curl(program, visit, flow, strict);
      const evidence = found && evidenceFor((found.consumer ?? visit).results, flow);
      if (found && (evidence || strict))
        report({ ...found, node: visit.node, related: [evidencePlace(evidence, flow)] });
    }
  },
});
