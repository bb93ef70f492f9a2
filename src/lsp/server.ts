import {
  createConnection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { causeOf } from "../files/user-error.js";
import { version } from "../linter/catalog.js";
import { ACTION_KINDS, codeActions } from "./code-actions.js";
import { hover } from "./hover.js";
import { InlayHints } from "./inlay-hints.js";
import { OpenFiles } from "./open-files.js";
import { Project } from "./project.js";

/** Serves one editor on standard input and output, until it says to exit or goes away. */
export function startServer(): void {
  // Standard output belongs to the protocol, and editors keep standard error in their log.
  process.on("uncaughtException", (error) => console.error(`exitlint: internal error: ${causeOf(error)}`));

  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const project = new Project(
    (message) => void connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message }),
  );
  const files = new OpenFiles(project, (diagnostics) => void connection.sendDiagnostics(diagnostics));
  const hints = new InlayHints();
  let client: InitializeParams["capabilities"] | undefined;

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
    client = capabilities;
    hints.configure(initializationOptions);
    project.changeFolders({ added: workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : []), removed: [] });
    return {
      serverInfo: { name: "exitlint", version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: ACTION_KINDS },
        hoverProvider: true,
        inlayHintProvider: true,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  });
  connection.onInitialized(() => {
    if (!client?.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders((change) => {
      project.changeFolders(change);
      files.recheckAll();
    });
  });

  documents.onDidChangeContent(({ document }) => files.update(document));
  documents.onDidClose(({ document }) => files.close(document.uri));
  documents.onDidSave(() => files.lookAtDisk());
  connection.onDidChangeWatchedFiles(() => files.lookAtDisk());

  connection.onCodeAction((request) => {
    const versioned = client?.workspace?.workspaceEdit?.documentChanges ?? false;
    return files.answer(request.textDocument.uri, (check) => codeActions(check, request, versioned));
  });
  connection.onHover(({ textDocument, position }) =>
    files.answer(textDocument.uri, (check) => hover(check, position, client?.textDocument?.hover?.contentFormat)),
  );
  connection.languages.inlayHint.on(({ textDocument, range }) =>
    files.answer(textDocument.uri, (check) => hints.within(range, check)),
  );
  connection.onDidChangeConfiguration(({ settings }) => {
    const changed = hints.configure((settings as { exitlint?: unknown } | null)?.exitlint);
    if (changed && client?.workspace?.inlayHint?.refreshSupport) void connection.languages.inlayHint.refresh();
  });

  documents.listen(connection);
  connection.listen();
}
