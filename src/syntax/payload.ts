import type { Command, Simple } from "./tree.js";

function replacesOrEndsShell({ words }: Simple): boolean {
  const name = words[0]?.literal;
  if (name === "exit") return true;
  if (name === "exec") return words.length > 1;
  // How Perl scripts hand themselves over.
  const code = name === "eval" ? words[1]?.parts[0] : undefined;
  return code?.type === "Text" && /^exec\s+[\w/$]/.test(code.value);
}

/** Whether the shell reads no further after this command, so that what follows may be Tcl or an archive. */
export function endsScript(command: Command): boolean {
  switch (command.type) {
    case "Simple":
      return replacesOrEndsShell(command);
    case "AndOr":
      return command.operands[0] !== undefined && endsScript(command.operands[0]);
    case "Group":
      return command.body.some(endsScript);
    case "If":
      return (
        command.otherwise?.some(endsScript) === true && command.branches.every(({ body }) => body.some(endsScript))
      );
    default:
      return false;
  }
}
