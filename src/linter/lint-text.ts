import path from "node:path";
import { isStrictOnly, knownRules } from "../config/known-rules.js";
import type { ResolvedConfig } from "../config/resolver.js";
import { withoutByteOrderMark } from "../files/encoding.js";
import { causeOf } from "../files/user-error.js";
import type { Flow } from "../flow/facts.js";
import { analyse } from "../flow/interpreter/analyse.js";
import type { Start } from "../flow/setup.js";
import type { Finding, Level } from "../rules/finding.js";
import { LimitError } from "../syntax/limits.js";
import { startsFor } from "./callers.js";
import { checkFlow } from "./check-script.js";
import { type LintContext, timed } from "./context.js";
import { flowsOf, mergeFindings } from "./contexts.js";
import { THRESHOLDS } from "../judge/weights.js";
import { sizeOf } from "./coverage.js";
import { readDocument, type ShellDocument } from "./document.js";
import { fileKindOf, mayHoldShell } from "./file-kind.js";
import { foldByRule, isRemote } from "./habits.js";
import { settingsIn } from "./judge-setting.js";
import { subtractBaseline } from "./known-findings.js";
import { MAX_FILE_BYTES, TOO_LARGE } from "./limits.js";
import { findingMessage, inOrder, locate, problemMessage, severityOf } from "./messages.js";
import { OtherFiles } from "./other-files.js";
import { passedOver, refused, type Report } from "./report.js";
import type { LintMessage } from "./result.js";
import { resultOf } from "./summarize.js";
import { Suppressions } from "./suppressions/index.js";

export type { LintContext } from "./context.js";

export interface TextReport extends Report {
  /** Absolute paths of the files that it sources or includes, also of those that were looked for in vain. */
  filesRead: string[];
}

/** Never rejects: a limit or an internal error becomes the report's `failure`. An ignored file is passed over. */
export async function lintText(text: string, filePath: string, context: LintContext): Promise<TextReport> {
  const file = path.resolve(context.cwd, filePath);
  const others = new OtherFiles(context, file);
  let report: Report;
  try {
    if (text.length > MAX_FILE_BYTES) return { ...tooLarge(text, file, context), filesRead: [] };
    const document = context.config.ignored
      ? undefined
      : await readDocument(withoutByteOrderMark(text), file, context, others);
    report = document
      ? lintDocument(document, await startsFor(document, context, others), context, others)
      : passedOver(file);
  } catch (error) {
    report = refused(file, describe(error));
  }
  return { ...report, filesRead: others.paths };
}

/** `text` may be only the file's start. A large file without shell, such as a lockfile, is no failure. */
export function tooLarge(text: string, file: string, context: LintContext): Report {
  const holdsShell = !context.config.ignored && mayHoldShell(fileKindOf(file, text, context));
  return holdsShell ? refused(file, TOO_LARGE) : passedOver(file);
}

function describe(error: unknown): string {
  if (error instanceof LimitError) return error.message.replace(/\.$/, "");
  if (error instanceof RangeError && error.message.includes("call stack")) return "it is nested too deeply";
  return `internal error: ${causeOf(error)}`;
}

function lintDocument(
  document: ShellDocument,
  starts: readonly Start[],
  context: LintContext,
  others: OtherFiles,
): Report {
  const { config } = context;
  const enabled = enabledRules(config);
  const suppressions = new Suppressions(document);
  const messages = document.problems.map((problem) => problemMessage(problem, document.lines));
  let partlyCheckedFrom: number | undefined;
  const belowThreshold: LintMessage[] = [];
  const remote: LintMessage[] = [];
  const settingAt = settingsIn(document, others.projectPathOf(document.path), (piece) =>
    analyse(piece.script, piece.snippet.setup, others.surroundingsOf(piece, document)),
  );

  for (const [at, piece] of document.pieces.entries()) {
    for (const problem of piece.script.problems) {
      const message = problemMessage({ ...problem, ...piece.snippet.toFileSpan(problem) }, document.lines);
      if (piece.snippet.setup.dialect === "zsh" && !problem.inAnyDialect) partlyCheckedFrom ??= message.line;
      else messages.push(message);
    }

    const flows = timed(context, "flow", () => flowsOf(piece, starts, others.surroundingsOf(piece, document)));
    const check = (flow: Flow): Finding[] => checkFlow(flow, { enabled, setting: settingAt(at) });
    const findings = timed(context, "rules", () =>
      mergeFindings(flows, check, (finding) => reachesThreshold(finding, context)),
    );
    for (const flow of flows) context.onFlow?.(flow, piece, document);
    for (const finding of findings.filter((each) => !suppressions.hides(each, piece))) {
      const { ruleId, confidence } = finding;
      context.onFinding?.(ruleId, piece.snippet.toFileSpan(finding).start);
      const level = levelOf(ruleId, confidence === "certain" ? "error" : "warn", config);
      const list = !reachesThreshold(finding, context) ? belowThreshold : isRemote(finding) ? remote : messages;
      if (list !== belowThreshold || config.baseline.length > 0)
        list.push(findingMessage(finding, level, piece, document));
    }
  }
  const { reported, folded } = foldByRule(inOrder(remote));
  messages.push(...reported);
  for (const { rule, message, span, ...help } of suppressions.complaints(enabled)) {
    const severity = severityOf(levelOf(rule.id, rule.level, config));
    messages.push({ ruleId: rule.id, severity, message, ...locate(document.lines, span), ...help });
  }

  const isWanted = (id: string | null): boolean => id === null || (config.only?.includes(id) ?? enabled.has(id));
  const wanted = inOrder(messages.filter(({ ruleId }) => isWanted(ruleId)));
  const all = context.select?.(wanted, document.lines) ?? wanted;
  const { fresh, unmatched } = subtractBaseline(all, document.lines, config.baseline);
  // A finding that has fallen below the threshold, or is folded, is still there, so its entry is not obsolete.
  const gone = subtractBaseline([...belowThreshold, ...folded], document.lines, unmatched).unmatched;
  const obsolete = fresh.some((message) => message.fatal) ? [] : gone.filter(({ rule }) => isWanted(rule));
  return {
    result: resultOf(document.path, fresh, document.lines.text),
    checked: true,
    partlyCheckedFrom,
    skipped: document.skipped.map((place) => ({ ...locate(document.lines, place), reason: place.reason })),
    baselined: all.length - fresh.length,
    obsoleteInBaseline: obsolete,
    size: sizeOf(document),
  };
}

function enabledRules({ preset, rules, only = [] }: ResolvedConfig): Set<string> {
  const enabled = knownRules.filter((rule) =>
    rules[rule.id] ? rules[rule.id] !== "off" : preset === "strict" || rule.preset === "recommended",
  );
  return new Set([...enabled.map((rule) => rule.id), ...only]);
}

/** A rule that only `strict` has is heard in full wherever it is on. */
function reachesThreshold({ ruleId, confidence, score }: Finding, { config, withRefuted }: LintContext): boolean {
  if (confidence !== "possible" || isStrictOnly(ruleId)) return true;
  return config.preset === "strict" && (score > THRESHOLDS.refuted || withRefuted === true);
}

function levelOf(ruleId: string, level: Level, { rules }: ResolvedConfig): Level {
  const setting = rules[ruleId];
  return setting === undefined || setting === "off" ? level : setting;
}
