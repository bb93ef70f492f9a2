// Each function returns blocks of text. `findings`, `ours` and `theirs` are results of findingsOf.
import { groupBy } from "./groups.js";
import {
  caught,
  CONFIDENCES,
  isAskedBack,
  isCaught,
  isTrue,
  messageFor,
  precision,
  reported,
  volume,
} from "./score.js";
import { share, table } from "./table.js";

const WIDTHS = ["default", "wide"];

const largestFirst = (groups) => [...groups].sort(([a, as], [b, bs]) => bs.length - as.length || a.localeCompare(b));
const byList = (rows) => [...groupBy(rows, ({ list }) => list), ["all", rows]];
const block = (title, lines) => (lines.length > 0 ? [[`${title} (${lines.length})`, ...lines].join("\n  ")] : []);

const describeBug = (bug) => `${bug.kind} ${bug.host} ${bug.repo} ${bug.before}:${bug.first_line}`;
const describeVerdict = (row) => `${row.verdict} ${row.rule} ${row.cue} ${row.repo} ${row.file}:${row.line}`;

export function bugTables(bugs, findings) {
  const line = ([name, rows]) => [
    name,
    ...WIDTHS.map((width) => share(caught(rows, findings[width]).length, rows.length)),
  ];
  const visible = ["rated visible", bugs.filter((bug) => bug.visible === "yes")];
  return [
    table(["Bugs caught, by kind", ...WIDTHS], largestFirst(groupBy(bugs, ({ kind }) => kind)).map(line)),
    table(["Bugs caught, by list", ...WIDTHS], [...byList(bugs), visible].map(line)),
  ];
}

export function verdictTables(verdicts, findings) {
  const columns = ["true", "true kept", "wrong", "volume", "wide volume"];
  const line = (name, rows, volumes) => {
    const score = precision(rows, findings.default);
    const counts = volumes.map(({ length }) => length);
    return [name, share(score.true, score.reported), share(score.true, score.trueInAll), score.wrong, ...counts];
  };
  const volumesOf = (rows) => WIDTHS.map((width) => volume(rows, findings[width]));
  const volumes = volumesOf(verdicts);
  const rules = new Set([...verdicts.map(({ rule }) => rule), ...volumes.flat().map(({ ruleId }) => ruleId)]);
  const ruleLine = (rule) =>
    line(
      rule,
      verdicts.filter((row) => row.rule === rule),
      volumes.map((found) => found.filter(({ ruleId }) => ruleId === rule)),
    );
  const confidenceLine = (confidence) => {
    const messages = confidence === "possible" ? findings.wide : findings.default;
    const rows = verdicts.filter(
      (row) => (messageFor(row, findings.default) ?? messageFor(row, findings.wide))?.confidence === confidence,
    );
    const score = precision(rows, messages);
    const found = volume(verdicts, messages).filter((message) => message.confidence === confidence);
    return [confidence, share(score.true, score.reported), score.wrong, found.length];
  };
  return [
    table(["Findings, by rule", ...columns], [...rules].sort().map(ruleLine)),
    table(["Findings, by confidence", "true", "wrong", "volume"], CONFIDENCES.map(confidenceLine)),
    table(
      ["Findings, by list", ...columns],
      byList(verdicts).map(([name, rows]) => line(name, rows, volumesOf(rows))),
    ),
  ];
}

export function bugMisses(bugs, findings) {
  const missed = bugs.filter((bug) => !isCaught(bug, findings.default));
  const neverCaught = missed.filter((bug) => !isCaught(bug, findings.wide));
  return [
    ...block("Bugs caught only wide", caught(missed, findings.wide).map(describeBug).sort()),
    ...block("Bugs missed", neverCaught.map(describeBug).sort()),
  ];
}

export function verdictMisses(verdicts, findings) {
  const describe = (row) => {
    const message = messageFor(row, findings.default) ?? messageFor(row, findings.wide);
    const signals = (message?.reasons ?? []).map(({ signal }) => signal);
    return `${describeVerdict(row)} [${[message?.confidence ?? "silent", ...signals].join(" ")}]`;
  };
  const needless = reported(verdicts, findings.default).filter((row) => !isTrue(row));
  const missed = verdicts.filter((row) => isTrue(row) && !messageFor(row, findings.default));
  return [
    ...block("Needless findings", needless.map(describe).sort()),
    ...block("True findings missed", missed.map(describe).sort()),
  ];
}

/** `select` picks the rows that count for a Map of messages. */
function gainedAndLost(title, select, describe, ours, theirs) {
  const without = (rows, others) => rows.filter((row) => !others.includes(row)).map(describe);
  const [now, then] = [select(ours), select(theirs)];
  return [...block(`${title} gained`, without(now, then).sort()), ...block(`${title} lost`, without(then, now).sort())];
}

export function bugChanges(bugs, ours, theirs) {
  const select = (messages) => caught(bugs, messages);
  return [
    ...WIDTHS.flatMap((width) => gainedAndLost(`Bugs (${width})`, select, describeBug, ours[width], theirs[width])),
    table(
      ["Bugs caught", "other", "this"],
      WIDTHS.map((width) => [width, select(theirs[width]).length, select(ours[width]).length]),
    ),
  ];
}

export function verdictChanges(verdicts, ours, theirs) {
  const changes = (title, rows) =>
    gainedAndLost(title, (messages) => reported(rows, messages), describeVerdict, ours.default, theirs.default);
  const line = (name, figure) => [name, figure(theirs), figure(ours)];
  const score = (findings) => precision(verdicts, findings.default);
  return [
    ...changes("True findings", verdicts.filter(isTrue)),
    ...changes(
      "Needless findings",
      verdicts.filter((row) => !isTrue(row)),
    ),
    table(
      ["Findings", "other", "this"],
      [
        line("true", (findings) => share(score(findings).true, score(findings).reported)),
        line("wrong", (findings) => score(findings).wrong),
        line("volume", (findings) => volume(verdicts, findings.default).length),
        line("wide volume", (findings) => volume(verdicts, findings.wide).length),
      ],
    ),
  ];
}

/** A removal that only raises a finding's confidence adds none wide, and counts there too. */
const askedBack = (removals, findings, width) =>
  removals.filter((removal) => isAskedBack(removal, findings.default) || isAskedBack(removal, findings[width]));

export function guardTable(guards, removals, findings) {
  const line = (name, rows) => [
    name,
    rows.length,
    ...WIDTHS.map((width) => share(askedBack(rows, findings, width).length, rows.length)),
  ];
  const byGuard = groupBy(removals, ({ guard }) => guard);
  return table(
    ["Guards asked back", "drawn", ...WIDTHS],
    [...guards.map((guard) => line(guard.name, byGuard.get(guard) ?? [])), line("all", removals)],
  );
}

export function guardMisses(removals, findings) {
  const describe = ({ guard, repo, changed, line }) => `${guard.name} ${repo} ${changed}:${line}`;
  const missed = removals.filter((removal) => !isAskedBack(removal, findings.default));
  const neverAsked = missed.filter((removal) => !isAskedBack(removal, findings.wide));
  return [
    ...block("Guards asked back only wide", askedBack(missed, findings, "wide").map(describe)),
    ...block("Guards missed", neverAsked.map(describe)),
  ];
}
