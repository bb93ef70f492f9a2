import { existsSync } from "node:fs";
import path from "node:path";
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { type DocumentFilter, LanguageClient } from "vscode-languageclient/node";

// On Windows npm installs commands as batch files, which only a shell starts.
const NEEDS_SHELL = process.platform === "win32";

let client: LanguageClient | undefined;

function serverCommand(): string {
  const configured = workspace.getConfiguration("exitlint").get<string>("path");
  const installed = workspace.workspaceFolders
    ?.map((folder) => path.join(folder.uri.fsPath, "node_modules", ".bin", "exitlint"))
    .find((file) => existsSync(file));
  return configured || installed || "exitlint";
}

/** The files that activate the extension are those that the server gets. */
function filesOf({ extension }: ExtensionContext): DocumentFilter[] {
  const { activationEvents } = extension.packageJSON as { activationEvents: string[] };
  return activationEvents.map((event) => {
    const [kind, value = ""] = event.split(":");
    if (kind === "workspaceContains") return { scheme: "file", pattern: value };
    return value === "json" ? { scheme: "file", pattern: "**/package.json" } : { scheme: "file", language: value };
  });
}

async function startServer(context: ExtensionContext): Promise<void> {
  await deactivate();
  const command = serverCommand();
  client = new LanguageClient(
    "exitlint",
    { command: NEEDS_SHELL ? `"${command}"` : command, args: ["lsp", "--stdio"], options: { shell: NEEDS_SHELL } },
    {
      documentSelector: [...filesOf(context), { scheme: "untitled", language: "shellscript" }],
      initializationOptions: { inlayHints: workspace.getConfiguration("exitlint").get<boolean>("inlayHints") },
    },
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(`Could not start "${command}". Install exitlint, or set "exitlint.path".`);
  }
}

export async function activate(context: ExtensionContext): Promise<void> {
  const restart = (): Promise<void> => startServer(context);
  context.subscriptions.push(
    commands.registerCommand("exitlint.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("exitlint") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
