// Reads the shell of one project, as the command line finds it.
import { readFileSync } from "node:fs";
import { discover } from "../src/cli/discovery.js";
import { ConfigResolver } from "../src/config/resolver.js";
import { readDocument, type ShellDocument } from "../src/linter/document.js";
import { OtherFiles } from "../src/linter/other-files.js";
import { LimitError } from "../src/syntax/limits.js";

export interface Opened {
  text: string;
  document: ShellDocument;
  others: OtherFiles;
}

export async function* documentsIn(cwd: string): AsyncGenerator<Opened> {
  const configs = new ConfigResolver({ cwd, config: {} });
  for (const target of (await discover(["."], cwd, configs)).targets) {
    const context = { cwd, config: configs.forFile(target.path) };
    const text = readFileSync(target.path, "utf8");
    const others = new OtherFiles(context);
    try {
      const document = await readDocument(text, target.path, context, others);
      if (document) yield { text, document, others };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
}
