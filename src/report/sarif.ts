import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { LineIndex } from "../files/lines.js";
import type { RuleInfo } from "../linter/catalog.js";
import { fingerprints } from "../linter/fingerprint.js";
import type { Fix, LintMessage, LintResult, Location } from "../linter/result.js";
import { printableJson } from "./escape.js";
import { type Formatter, messageWithAdvice, relativePath, ruleName, severityName, NOT_CHECKED } from "./formatter.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

const NOT_CHECKED_DESCRIPTOR: Sarif.ReportingDescriptor = {
  id: NOT_CHECKED,
  shortDescription: { text: "The text does not parse, or the file could not be checked." },
  fullDescription: { text: "Mistakes in this text go unreported until exitlint can read it." },
  help: { text: "The message names the cause. Repair it, or add the file to `ignores` in the config." },
  defaultConfiguration: { level: "error" },
};

export const format: Formatter = (results, { cwd, version, rules }) => {
  const descriptors = [...rules.map(descriptorOf), NOT_CHECKED_DESCRIPTOR];
  const ruleIds = descriptors.map(({ id }) => id);
  const run: Sarif.Run = {
    tool: { driver: { name: "exitlint", version, rules: descriptors } },
    columnKind: "utf16CodeUnits",
    results: results.flatMap((result) => resultsOf(result, ruleIds, cwd)),
  };
  return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] } satisfies Sarif.Log);
};

function descriptorOf({ id, summary, level }: RuleInfo): Sarif.ReportingDescriptor {
  const description = plain(summary);
  return {
    id,
    shortDescription: description,
    fullDescription: description,
    help: plain(`${summary} Run \`exitlint explain ${id}\` for the cause, examples and the repair.`),
    defaultConfiguration: { level: level === "error" ? "error" : "warning" },
    properties: { tags: ["correctness", "shell"] },
  };
}

function resultsOf(result: LintResult, ruleIds: string[], cwd: string): Sarif.Result[] {
  const prints = fingerprints(result, relativePath(result.filePath, cwd));
  const lines = new LineIndex(result.source ?? "");
  const artifactLocation = artifactOf(result.filePath, cwd);
  const fixOf = (description: string, { range, text }: Fix, safe: boolean): Sarif.Fix => {
    const end = lines.positionAt(range[1]);
    const deletedRegion = regionOf({ ...lines.positionAt(range[0]), endLine: end.line, endColumn: end.column });
    return {
      description: plain(description),
      artifactChanges: [
        { artifactLocation, replacements: [{ deletedRegion, ...(text && { insertedContent: { text } }) }] },
      ],
      properties: { safe },
    };
  };

  return result.messages.map((message, index) => {
    const ruleId = ruleName(message);
    const fixes = [
      ...(message.fix ? [fixOf(message.fixDescription ?? `Fix ${ruleId}`, message.fix, true)] : []),
      ...(message.suggestions ?? []).map(({ desc, fix }) => fixOf(desc, fix, false)),
    ];
    return {
      ruleId,
      ruleIndex: ruleIds.indexOf(ruleId),
      level: severityName(message),
      message: { text: messageWithLinks(message) },
      locations: [{ physicalLocation: { artifactLocation, region: regionOf(message) } }],
      // GitHub's upload adds `primaryLocationLineHash` itself, and warns of any other value under that name.
      partialFingerprints: { "exitlint/v1": prints[index]! },
      relatedLocations: message.related?.map((place, at) => ({
        id: at + 1,
        message: plain(place.message),
        physicalLocation: {
          artifactLocation: artifactOf(place.filePath ?? result.filePath, cwd),
          region: regionOf(place),
        },
      })),
      ...(fixes.length > 0 && { fixes }),
      ...(message.confidence && { properties: { confidence: message.confidence, reasons: message.reasons } }),
    };
  });
}

/** In a message `{0}` is a placeholder and `[text](target)` a link. */
function escaped(text: string, amongLinks = text.includes("](")): string {
  return (amongLinks ? text.replace(/[\\[\]]/g, "\\$&") : text).replace(/[{}]/g, "$&$&");
}

function plain(text: string): { text: string } {
  return { text: escaped(text) };
}

/** GitHub shows a related place only where the message links to its id. */
function messageWithLinks(message: LintMessage): string {
  const links = (message.related ?? []).map((place, at) => `[${escaped(place.message, true)}](${at + 1})`);
  return [escaped(messageWithAdvice(message), links.length > 0 || undefined), ...links].join("\n");
}

function artifactOf(filePath: string, cwd: string): Sarif.ArtifactLocation {
  const relative = relativePath(filePath, cwd);
  if (relative.startsWith("../")) return { uri: pathToFileURL(`${cwd}/${relative}`).href };
  // Going through UTF-8 replaces the lone surrogates that no URI can hold.
  return { uri: Buffer.from(relative).toString().split("/").map(encodeURIComponent).join("/") };
}

function regionOf({ line, column, endLine, endColumn }: Location): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}
