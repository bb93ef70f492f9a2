import { readFileSync } from "node:fs";
import { CHECKOUT } from "./checkout.js";

/** The first code block under a heading, so that tests run what the manual tells users to write. */
export function exampleIn(page: string, heading: string) {
  const section = readFileSync(`${CHECKOUT}/docs/${page}`, "utf8").split(`\n## ${heading}\n`)[1] ?? "";
  const example = /^```\w+\n(.*?)^```$/ms.exec(section)?.[1];
  if (!example) throw new Error(`${page} has no example under "${heading}"`);
  return example;
}
