import { escapeCharacter, type Instruction } from "./instructions.js";

const WINDOWS_NAME = /(windows|nanoserver|servercore)[^\\/]*([\\/][^\\/]+)?$/i;
const HADOLINT_SHELL = /^#[ \t]*hadolint[ \t]+shell[ \t]*=[ \t]*(powershell|pwsh|cmd)\b/im;
/** A file that cross-compiles is named after Windows too. */
const LINUX_COMMAND = /\b(apt(-get)?|yum|dnf|zypper) (-\S+ )?(install|update)\b|\bapk add\b|\bchmod |\bln -s/;
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
/** A cmdlet, a path on a drive, PowerShell's call operator or variables, or one of Windows' own shells as the command. */
const WINDOWS_COMMAND =
  /^(&\s|\$\w+\s*=|(powershell|cmd)(\.exe)?\s+[-/])|(^|[;|]\s*)(Get|Set|New|Add|Remove|Copy|Move|Invoke|Install|Expand|Start|Write)-[A-Z]|^[A-Z]:[\\/]|\$env:[A-Za-z]/;

/** Signs, apart from an image's name, that the file builds for Windows. */
export function seemsForWindows(path: string, text: string, instructions: Instruction[]): boolean {
  if (WINDOWS_NAME.test(path) && !LINUX_COMMAND.test(text)) return true;
  // A backtick continuation is for the sake of Windows paths.
  if (HADOLINT_SHELL.test(text) || escapeCharacter(text) === "`") return true;
  // Under a `SHELL` of its own, a Linux image runs PowerShell too.
  let hasOwnShell = false;
  return instructions.some(({ keyword, arguments: line }) => {
    hasOwnShell ||= keyword === "SHELL";
    return keyword === "RUN" && !hasOwnShell && WINDOWS_COMMAND.test(line.text.replace(QUOTED, '""'));
  });
}
