import { familyOf, type ImageFamily } from "../images.js";
import type { YamlNode } from "../yaml/node.js";

const MAX_MATRIX = 256;
const WINDOWS = /windows|\bwin(\b|\d)/i;
const UNIX = /ubuntu|linux|macos|darwin|debian/i;
/** An expression whose value, or first choice, comes from outside the file. */
const SET_ELSEWHERE = /\$\{\{[^{}]*?\b(inputs|vars|needs|matrix)\.[\w.-]+[\s)]*(\|\|[^{}]*)?\}\}/g;

/** `either` is a matrix with both; `unknown` is a runner whose labels do not say. */
export type System = "unix" | "windows" | "either" | "unknown";

/** The texts that a setting may become, with each `${{ matrix.x }}` looked up in the job. */
export function valuesOf(setting: string, job: YamlNode): string[] {
  const matrix = job.get("strategy", "matrix");
  let texts = [setting];
  for (const [written, name] of setting.matchAll(/\$\{\{\s*matrix\.([\w.-]+)\s*\}\}/g)) {
    const [axis = "", ...keys] = name!.split(".");
    const included = matrix.get("include").items();
    const nodes = [...matrix.get(axis).items(), ...included.map((row) => row.get(axis))];
    const values = new Set(nodes.map((node) => node.get(...keys).texts()).flatMap((words) => words.join(" ") || []));
    if (values.size === 0 || texts.length * values.size > MAX_MATRIX) continue;
    texts = texts.flatMap((text) => [...values].map((value) => text.replace(written, () => value)));
  }
  return texts;
}

/** The machines that may run a job. */
export class Runners {
  /** The job's container. */
  readonly image: string | undefined;
  readonly family: ImageFamily;
  private readonly labels: string[];
  private readonly system: System;

  constructor(job: YamlNode) {
    const container = job.get("container");
    this.image = container.text ?? container.get("image").text;
    this.labels = valuesOf(job.get("runs-on").texts().join(" "), job);
    this.system = container.present ? "unix" : systemOf(this.labels);
    const images =
      this.image === undefined ? this.labels.filter((label) => !WINDOWS.test(label)) : valuesOf(this.image, job);
    this.family = commonFamily(images.map((image) => familyOf(image.replace(SET_ELSEWHERE, ""))));
  }

  /** A step's `if` often picks one side of a mixed matrix. */
  systemFor(condition = ""): System {
    const { system } = this;
    if (system === "unix" || system === "windows" || condition.includes("||")) return system;
    const excluded: string[] = [];
    for (const clause of condition.toLowerCase().split("&&")) {
      const negated = clause.includes("!") || /==\s*false/.test(clause);
      if (!negated && WINDOWS.test(clause)) return "windows";
      if (!negated && UNIX.test(clause)) return "unix";
      if (WINDOWS.test(clause)) excluded.push(/'([^']*)'/.exec(clause)?.[1] ?? "win");
    }
    if (excluded.some((name) => /^win(dows)?-?$/.test(name))) return "unix";
    const left = this.labels.filter((label) => !excluded.some((name) => label.toLowerCase().includes(name)));
    return left.length > 0 ? systemOf(left) : system;
  }
}

function systemOf(labels: string[]): System {
  const windows = labels.some((label) => WINDOWS.test(label));
  if (windows) return labels.every((label) => WINDOWS.test(label) && !UNIX.test(label)) ? "windows" : "either";
  return labels.every((label) => UNIX.test(label.replace(SET_ELSEWHERE, ""))) ? "unix" : "unknown";
}

function commonFamily(families: ImageFamily[]): ImageFamily {
  const [first = "unknown"] = families;
  if (families.every((family) => family === first)) return first;
  return families.every((family) => family.endsWith("debian")) ? "old-debian" : "unknown";
}
