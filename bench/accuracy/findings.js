// A build's findings at the two widths that are scored, each with a confidence.
import { lint } from "./lint.js";

/** The default rules at every confidence. */
const WIDE = ["--preset", "strict", "--rule", "unchecked-command=off,indirect-status-check=off,error-to-stdout=off"];

const mapFiles = (messages, change) => new Map([...messages].map(([file, found]) => [file, change(found, file)]));
const withoutFatal = (messages) => mapFiles(messages, (found) => found.filter((message) => !message.fatal));
const rated = (message) => ({ confidence: message.severity === 2 ? "certain" : "likely", ...message });

export const shownByDefault = (wide) =>
  mapFiles(wide, (found) => found.filter((message) => message.confidence !== "possible"));

export const defaultFindings = (cli, targets) =>
  mapFiles(withoutFatal(lint(cli, [], targets)), (found) => found.map(rated));

/** `{ default, wide }`, each a Map from a file's path to its messages. */
export function findingsOf(cli, targets) {
  const all = withoutFatal(lint(cli, WIDE, targets));
  if ([...all.values()].flat().some((message) => message.confidence)) {
    const wide = mapFiles(all, (found) => found.map(rated));
    return { default: shownByDefault(wide), wide };
  }
  // This build states no confidence, so only a second run tells what it shows by default.
  const shown = defaultFindings(cli, targets);
  const wide = mapFiles(all, (found, file) =>
    found.map((message) => {
      const twin = shown
        .get(file)
        ?.find((other) => ["ruleId", "line", "column"].every((key) => other[key] === message[key]));
      return { ...message, confidence: twin?.confidence ?? "possible" };
    }),
  );
  return { default: shown, wide };
}
