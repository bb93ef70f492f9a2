import { defaultKeymap, history, historyKeymap, insertTab } from "@codemirror/commands";
import { indentUnit, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { fateMargin } from "./fate-margin.js";
import type { Kind } from "./kinds.js";
import { pathOverlay } from "./path-overlay.js";

const language = new Compartment();

export function createEditor(parent: HTMLElement, onUpdate: (update: ViewUpdate) => void): EditorView {
  return new EditorView({
    parent,
    extensions: [
      fateMargin,
      lineNumbers(),
      pathOverlay,
      history(),
      highlightSpecialChars(),
      syntaxHighlighting(classHighlighter),
      language.of([]),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Code" }),
      // The engine's positions do not count a byte-order mark.
      EditorView.clipboardInputFilter.of((text) => text.replace(/^\ufeff/, "")),
      EditorView.updateListener.of(onUpdate),
    ],
  });
}

/** Tab leaves the editor, except where the file needs tabs: there Escape comes first. */
export function setKind(view: EditorView, kind: Kind | undefined): void {
  const extensions: Extension[] = kind ? [StreamLanguage.define(kind.syntax)] : [];
  if (kind?.needsTabs) extensions.push(indentUnit.of("\t"), keymap.of([{ key: "Tab", run: insertTab }]));
  view.dispatch({ effects: language.reconfigure(extensions) });
}
