import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Range,
  type WorkspaceEdit,
} from "vscode-languageserver/node.js";
import { LineIndex } from "../files/lines.js";
import { disableEdit } from "../linter/disable-edit.js";
import { fixText } from "../linter/fix-text.js";
import type { Fix, LintMessage } from "../linter/result.js";
import type { Check } from "./check.js";
import { diagnosticOf } from "./diagnostics.js";
import { sharedLines } from "./line-change.js";

const FIX_ALL = `${CodeActionKind.SourceFixAll}.exitlint`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, FIX_ALL];

/** Finding a place for a disable comment takes several parses, and a selection may hold hundreds of findings. */
const MOST_DISABLE_ACTIONS = 10;

interface Offer extends Omit<CodeAction, "edit"> {
  fix: Fix;
}

/** `versioned` says that the editor can refuse an edit that was made for another version. */
export async function codeActions(
  check: Check,
  { range, context }: CodeActionParams,
  versioned: boolean,
): Promise<CodeAction[]> {
  const { only, triggerKind } = context;
  const wants = (kind: string): boolean => only?.some((asked) => `${kind}.`.startsWith(`${asked}.`)) ?? true;
  const offers = wants(CodeActionKind.QuickFix) ? await quickFixes(check, range) : [];
  // An editor that asks at each move of the cursor shows no source action in its answer.
  if (wants(FIX_ALL) && (only || triggerKind !== CodeActionTriggerKind.Automatic))
    offers.push(...(await fixAll(check)));
  return offers.map(({ fix, ...action }) => ({ ...action, edit: workspaceEdit(check, fix, versioned) }));
}

async function quickFixes(check: Check, range: Range): Promise<Offer[]> {
  const findings = check.report.result.messages.filter((message) => {
    const { start, end } = check.rangeOf(message);
    return start.line <= range.end.line && range.start.line <= end.line;
  });
  const offer = (finding: LintMessage, title: string, fix: Fix): Offer => {
    return { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnosticOf(finding, check)], fix };
  };

  const offers = findings.flatMap((finding) => [
    ...(finding.fix
      ? [{ ...offer(finding, finding.fixDescription ?? `Fix ${finding.ruleId}`, finding.fix), isPreferred: true }]
      : []),
    ...(finding.suggestions ?? []).map(({ desc, fix }) => offer(finding, `Suggestion: ${desc}`, fix)),
  ]);
  for (const finding of findings.slice(0, MOST_DISABLE_ACTIONS)) {
    const fix = await disableEdit(check.lines.text, check.path, finding, check.context);
    if (fix) offers.push(offer(finding, `Disable ${finding.ruleId} for this line`, fix));
  }
  // Several findings may have the same repair, such as turning pipefail on.
  return [...new Map(offers.map((each) => [JSON.stringify([each.title, each.fix]), each])).values()];
}

async function fixAll({ lines, path, context, report }: Check): Promise<Offer[]> {
  if (!report.result.messages.some(({ fix }) => fix)) return [];
  const { output } = await fixText(lines.text, path, context);
  if (output === lines.text) return [];
  // Replacing only the lines that differ leaves the cursor and marks outside them in place.
  const fixed = new LineIndex(output);
  const { head, tail } = sharedLines(lines, fixed);
  const changed = (index: LineIndex): [number, number] => [
    index.startOf(head + 1),
    index.startOf(index.count - tail + 1),
  ];
  const fix = { range: changed(lines), text: output.slice(...changed(fixed)) };
  return [{ title: "Apply all safe exitlint fixes", kind: FIX_ALL, fix }];
}

function workspaceEdit(check: Check, fix: Fix, versioned: boolean): WorkspaceEdit {
  const { uri, version } = check.document;
  const edits = [check.editOf(fix)];
  return versioned ? { documentChanges: [{ textDocument: { uri, version }, edits }] } : { changes: { [uri]: edits } };
}
