import type { Place, TracedCommand } from "../../src/trace/trace.js";
import { button, element, prose } from "./dom.js";
import { stopsOf } from "./places.js";

export function fatePanel(command: TracedCommand | undefined, reveal: (place: Place) => void): Node[] {
  if (!command)
    return [element("p", "quiet", "Put the cursor on a command that can fail, or pick a fate in the margin.")];
  const { fate, summary } = command;
  const rows = stopsOf(command).flatMap(({ number, step, tone, branch }) => [
    ...(branch
      ? [element("li", "branch", element("span", `chip ${branch.fate}`, branch.fate), prose(branch.message))]
      : []),
    element(
      "li",
      "",
      button(
        "stop",
        () => reveal(step),
        element("span", `number ${tone}`, String(number)),
        prose(step.message),
        element("span", "where", `line ${step.line}`),
      ),
    ),
  ]);
  return [
    element("p", "subject", element("code", "", command.command)),
    element("p", "verdict", element("span", `chip ${fate}`, fate), prose(summary)),
    element("ol", "path", ...rows),
  ];
}
