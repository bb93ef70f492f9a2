import { printable, withoutLogCommands } from "./escape.js";
import { type Formatter, relativePath, ruleName, severityName } from "./formatter.js";

export const format: Formatter = (results, { cwd }) => {
  const lines = results.flatMap(({ filePath, messages }) =>
    messages.map((message) => {
      const place = `${relativePath(filePath, cwd)}:${message.line}:${message.column}`;
      return `${printable(`${place}: ${severityName(message)}: ${message.message} [${ruleName(message)}]`)}\n`;
    }),
  );
  return withoutLogCommands(lines.join(""));
};
