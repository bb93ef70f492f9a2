import path from "node:path";
import { compare, EXITLINT, heading, scratchFile, verdict } from "./measure.js";

const FILES = 10_000;
const FUNCTIONS = 40;

// Each has what a careless scan would take for a shell call.
const LANGUAGES = {
  py: {
    head: "import asyncio\nimport os\nimport subprocess\n\n",
    body: (n) =>
      `def step_${n}(items: list[str] | None, limit=${n}):\n    """Runs one step of the system."""\n` +
      `    return asyncio.run(gather(os.path.join("data", item) for item in items[:limit]))\n\n\n`,
  },
  js: {
    head: 'import path from "node:path";\n\n',
    body: (n) =>
      `/** Runs one step of the system. */\nexport function step${n}(items, limit = ${n}) {\n` +
      `  return items.slice(0, limit).map((item) => /^(\\w+) | (.*)/.exec(path.join("data", item)));\n}\n\n`,
  },
};

/** What it costs to look into programs that turn out to start no shell. */
export function timePrograms({ runs }) {
  for (const [extension, { head, body }] of Object.entries(LANGUAGES)) {
    const text = head + Array.from({ length: FUNCTIONS }, (_, n) => body(n)).join("");
    heading(`${FILES} .${extension} files of ${(text.length / 1000).toFixed(0)} kB without a shell call`);
    const commandFor = (name) => {
      for (let n = 0; n < FILES; n++) scratchFile(`${extension}-${name}/${n % 100}/${n}.${name}`, text);
      return [...EXITLINT, path.dirname(scratchFile(`${extension}-${name}/a.sh`, "#!/bin/sh\ntrue\n"))];
    };
    const results = compare({ "named .txt": commandFor("txt"), "as they are": commandFor(extension) }, { runs });
    verdict("more CPU seconds", (results["as they are"].cpu - results["named .txt"].cpu) / 1000, { atMost: 2 });
  }
}
