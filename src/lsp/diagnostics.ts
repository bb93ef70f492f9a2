import { pathToFileURL } from "node:url";
import { type Diagnostic, DiagnosticSeverity, type Location, Range } from "vscode-languageserver/node.js";
import { strongestReason } from "../linter/reasons.js";
import type { LintMessage, RelatedLocation } from "../linter/result.js";
import type { Check } from "./check.js";

const SOURCE = "exitlint";

export function diagnosticsOf(check: Check): Diagnostic[] {
  const diagnostics = check.messages.map((message) => diagnosticOf(message, check));
  const line = check.report.partlyCheckedFrom;
  if (line !== undefined) {
    diagnostics.push({
      range: check.rangeOf({ line, column: 1, endLine: line, endColumn: check.lines.textOf(line).length + 1 }),
      severity: DiagnosticSeverity.Hint,
      source: SOURCE,
      message: "This file is only partly checked: exitlint cannot read the zsh syntax here.",
    });
  }
  return diagnostics;
}

export function diagnosticOf(finding: LintMessage, check: Check): Diagnostic {
  const { ruleId, severity, message, advice, related } = finding;
  return {
    range: check.rangeOf(finding),
    severity: severity === 2 ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: ruleId ?? undefined,
    source: SOURCE,
    message: [message, strongestReason(finding), advice].filter(Boolean).join("\n"),
    relatedInformation: related?.map((place) => ({ location: locationOf(place, check), message: place.message })),
  };
}

function locationOf(place: RelatedLocation, check: Check): Location {
  const { filePath, line, column, endLine, endColumn } = place;
  if (filePath === undefined) return { uri: check.document.uri, range: check.rangeOf(place) };
  return { uri: pathToFileURL(filePath).href, range: Range.create(line - 1, column - 1, endLine - 1, endColumn - 1) };
}
