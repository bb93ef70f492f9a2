import {
  isEstablished,
  isLightHelper,
  isLikely,
  isSerious,
  isTask,
  isTestFile,
  isVerifier,
  programOf,
} from "../../flow/queries/behaviour.js";
import { Cause, type Flow, type Outcome, type Subshell, type Visit } from "../../flow/facts.js";
import { culpritOf, type Evidence, hasCause } from "../../flow/queries/fate.js";
import { commandLine, hasFlag, isGrep, stopsReadingEarly } from "../../commands/invocation.js";
import { outputOf } from "../../flow/wording.js";
import type { Command } from "../../syntax/tree.js";
import { isValidated } from "../support/emptiness.js";
import { describe } from "../support/describe.js";
import { soleAssignment, textOf } from "../support/tree.js";
import { isNoticedLater, isVerifiedNext } from "./noticed-later.js";

/** Stages that take whatever comes and succeed, though they are more than text filters. */
const SINKS = /^(sh|bash|dash|zsh|tar|bsdtar|xargs|dd|cpio|logger|perl|python3?|psql|mysql|ssh)$/;
/** Helpers that are not seen, but whose names say that they only dress up the output. */
const DECORATES = /indent|prefix|colou?r|pretty|(^|[_-])log([_-]|$)/;
/** Stages that keep the data or run it. */
const KEEPS_DATA = /^(tee|sh|bash|dash|zsh|tar|gzip|pigz|bzip2|xz|zstd|dd)$/;

/** Programs whose output explains a failure that is already known. */
const DIAGNOSES = /^(coredumpctl|gdb|lldb|journalctl|dmesg|swapon)$/;

/** Stages that reject most broken input by themselves. */
const UNPACKS =
  /^((bsd)?tar (\S+ )*(-?[a-zA-Z§]*[xt]|--extract)|gunzip|zcat|unxz|xzcat|bunzip2|bzcat|(gzip|xz|bzip2|zstd) -\w*d|cpio|ssh .*docker.load)/;

function passesAnything(stage: Visit, hasLaterStage: boolean): boolean {
  const program = programOf(stage);
  if (stage.callees.length > 0)
    return stage.callees.every(isLightHelper) && !stage.results.some((outcome) => hasCause(outcome, Cause.deliberate));
  if (program && program.name === undefined && /compress|zip/i.test(describe(stage))) return true;
  if (!program) return stage.node.type !== "Simple" && stage.results.every(({ cause }) => (cause & ~Cause.chore) === 0);
  if (isGrep(program)) return hasLaterStage;
  return (
    /^(filter|early-reader|message)$/.test(program.role) ||
    SINKS.test(program.name ?? "") ||
    (!program.known && DECORATES.test(program.name ?? ""))
  );
}

/** `if a | b`, `a | b || die` and `$?`, as opposed to one more link in an `&&` chain. */
function isPlainlyTested(pipeline: Visit, evidence: Evidence | undefined): boolean {
  if (evidence?.kind !== "tested") return false;
  const own = evidence.visit.scope.frame === pipeline.scope.frame && !evidence.visit.invocation;
  const isLink =
    evidence.node.parent?.type === "AndOr" && evidence.node.parent.operators.every(({ text }) => text === "&&");
  return own && !isLink;
}

function isCaptured(pipeline: Visit, last: Visit): boolean {
  return pipeline.scope.subshell?.kind === "substitution" && outputOf(last.node as Command) === "inherited";
}

/** A filter whose own status may be the answer that is being tested. */
function canAnswer(stage: Visit): boolean {
  const program = programOf(stage);
  if (!program || (program.name === "sort" && hasFlag(program, "cC", /^check/))) return true;
  return /^(awk|gawk|jq|yq|perl|python3?|xargs|wc)$/.test(program.name ?? "");
}

/** `rc=$?`, which is written for the program's status even where its errors are captured too. */
function isSavedNext({ node }: Evidence): boolean {
  return node.type === "Parameter" && node.parent.parent?.type === "Assignment";
}

/** `if grep x file | cut -f1`: the test can never see the failure that it was written for. */
function defeatsTest(failure: Outcome, pipeline: Visit, later: Visit[], evidence: Evidence, flow: Flow): boolean {
  const { node } = culpritOf(failure);
  const capturesErrors = isCaptured(pipeline, later.at(-1) as Visit) && (node as Command).redirects.length > 0;
  const name = pipeline.scope.subshell && soleAssignment(pipeline.scope.subshell.owner.node)?.name;
  // With `|| echo ""`, the value is empty either way.
  const defaultsToEmpty = /^echo( (""|''))?$/.test(textOf(evidence.node, flow));
  if (later.some(canAnswer) || defaultsToEmpty || (capturesErrors && !isSavedNext(evidence))) return false;
  const hasOtherCheck = name !== undefined && isValidated((pipeline.scope.subshell as Subshell).owner.node, name);
  return !hasOtherCheck && (hasCause(failure, Cause.work) || (hasCause(failure, Cause.answer) && !evidence.isLink));
}

/** Whether what the later stages make of the output is a product that would be wrong without anyone knowing. */
function spoilsOutput(failure: Outcome, pipeline: Visit, later: Visit[], evidence: Evidence, flow: Flow): boolean {
  const last = later.at(-1) as Visit;
  const programs = later.flatMap((stage) => programOf(stage) ?? []);
  const isMildEvidence = evidence.kind === "result" && !isTask(flow);
  if (programs.some(stopsReadingEarly) || (isMildEvidence && !isEstablished(failure))) return false;
  // An unpacker rejects a broken download, and whatever needs the files would fail next.
  const source = culpritOf(failure).invocation;
  if (unpacks(last)) {
    const isWholeJob = flow.script.body.length <= 2 && flow.script.body.at(-1) === pipeline.node;
    const isLast = pipeline.subshells.at(-2)?.failure === failure;
    return isWholeJob && isLast && (source?.name === "curl" ? hasFlag(source, "f", /^fail/) : source?.name === "ssh");
  }
  if (programs.some(({ name }) => name === "less" || name === "more")) return false;
  if (isNoticedLater(culpritOf(failure), last, pipeline, flow)) return false;
  if (source && DIAGNOSES.test(source.name ?? "")) return false;
  if (programs.some(({ name }) => KEEPS_DATA.test(name ?? ""))) return !isVerifiedNext(pipeline, flow);
  // What is left is text processing: it counts when its output is the product, not a value to look at.
  const feedsValue = isCaptured(pipeline, last) || pipeline.scope.frame.callers.some(({ scope }) => scope.subshell);
  const asks =
    evidence.kind === "tested" &&
    !evidence.isLink &&
    programs.some((program) => /\bexit\b/.test(commandLine(program).replaceAll("_", " ")));
  if (feedsValue || asks || programs.some(isGrep) || pipeline.scope.subshell?.kind === "process") return false;
  // A linter fails whenever it has something to say, and a reader of its JSON is there for just that.
  if (source && /\bjson\b/.test(commandLine(source)) && isVerifier(culpritOf(failure)) && !isTask(flow)) return false;
  if (isVerifier(culpritOf(failure))) return true;
  if (isTestFile(flow) || (!isTask(flow) && !isLikely(failure))) return false;
  if (outputOf(last.node as Command) !== "inherited") return true;
  const queries = programs.some(({ name }) => /^(wc|sort|uniq|jq|yq|cut|column|xargs)$/.test(name ?? ""));
  return !queries && !isMildEvidence && !isVerifiedNext(pipeline, flow);
}

export function unpacks(stage: Visit): boolean {
  const program = programOf(stage);
  return program !== undefined && UNPACKS.test(commandLine(program));
}

export function matters(failure: Outcome, pipeline: Visit, later: Visit[], evidence: Evidence, flow: Flow): boolean {
  if (!later.every((stage, at) => passesAnything(stage, at < later.length - 1))) return false;
  if (
    isPlainlyTested(pipeline, evidence) &&
    !unpacks(later.at(-1) as Visit) &&
    defeatsTest(failure, pipeline, later, evidence, flow)
  )
    return true;
  return isSerious(failure) && spoilsOutput(failure, pipeline, later, evidence, flow);
}
