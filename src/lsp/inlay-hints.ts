import type { InlayHint, Range } from "vscode-languageserver/node.js";
import { mayBeLost } from "../linter/trace.js";
import type { Check } from "./check.js";
import { fatesOf } from "./fates.js";

/** Marks the commands whose failure is lost, once the user has asked for that. */
export class InlayHints {
  private enabled = false;

  /** Takes `{ inlayHints: boolean }`, and says whether that changed anything. */
  configure(settings: unknown): boolean {
    const wanted = (settings as { inlayHints?: unknown } | null | undefined)?.inlayHints;
    if (typeof wanted !== "boolean" || wanted === this.enabled) return false;
    this.enabled = wanted;
    return true;
  }

  async within({ start, end }: Range, check: Check): Promise<InlayHint[]> {
    if (!this.enabled) return [];
    return (await fatesOf(check))
      .filter(mayBeLost)
      .map((command) => ({
        position: check.rangeOf(command).end,
        label: command.fate === "lost" ? "lost" : "may be lost",
        tooltip: command.summary,
        paddingLeft: true,
      }))
      .filter(({ position }) => start.line <= position.line && position.line <= end.line);
  }
}
