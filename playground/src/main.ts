import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Fix, LintMessage } from "../../src/linter/result.js";
import { mayBeLost, type Place } from "../../src/trace/trace.js";
import { Analyser } from "./analyser.js";
import { byId, prose } from "./dom.js";
import { createEditor, setKind } from "./editor.js";
import { isAnalysed, selectedCommand, setCommands } from "./fate-margin.js";
import { fatePanel } from "./fate-panel.js";
import { findingsPanel, repairsOf } from "./findings-panel.js";
import { KINDS } from "./kinds.js";
import { fragmentOf, inputOf } from "./link.js";
import { rangeOf } from "./places.js";
import type { Analysis, Input } from "./protocol.js";
import { showRule } from "./rule-pages.js";

const SAVE_AFTER_MS = 400;
const NOTICE_MS = 5000;
const OTHER_KIND = "";

const kindField = byId<HTMLSelectElement>("kind");
const nameField = byId<HTMLInputElement>("name");
const presetField = byId<HTMLSelectElement>("preset");
const findings = byId("findings");
const view = createEditor(byId("editor"), onEditorUpdate);
const analyser = new Analyser(show);

/** A text that was just loaded has no cursor of the user's yet, so its first lost status is shown. */
let isFresh = true;
let saving: ReturnType<typeof setTimeout> | undefined;
let noticing: ReturnType<typeof setTimeout> | undefined;

function currentInput(): Input {
  const preset = presetField.value as Input["preset"];
  return { name: nameField.value.trim() || "script", preset, text: view.state.doc.toString() };
}

function onEditorUpdate({ docChanged, state, startState, transactions }: ViewUpdate): void {
  if (transactions.some(({ selection }) => selection)) isFresh = false;
  if (docChanged) onChange();
  else if (isAnalysed(view) && state.field(selectedCommand) !== startState.field(selectedCommand)) showFate();
}

function onChange(): void {
  findings.ariaBusy = "true";
  analyser.request(currentInput());
  clearTimeout(saving);
  saving = setTimeout(() => void saveInAddress(), SAVE_AFTER_MS);
}

async function saveInAddress(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(currentInput()));
}

function show(analysis: Analysis): void {
  const { messages, commands } = analysis;
  const first = isFresh ? (commands.find(mayBeLost) ?? commands[0]) : undefined;
  const selection = first && { anchor: rangeOf(view.state.doc, first).from };
  view.dispatch(setDiagnostics(view.state, messages.map(diagnosticOf)), {
    effects: setCommands.of(commands),
    selection,
  });
  showFate();
  findings.replaceChildren(...findingsPanel(analysis, { goTo, apply, explain: showRule }));
  findings.ariaBusy = "false";
  byId("count").textContent = String(messages.length);
}

function showFate(): void {
  byId("fate").replaceChildren(...fatePanel(view.state.field(selectedCommand), reveal));
}

function diagnosticOf(finding: LintMessage): Diagnostic {
  const { severity, message, ruleId } = finding;
  return {
    ...rangeOf(view.state.doc, finding),
    severity: severity === 2 ? "error" : "warning",
    source: ruleId ?? undefined,
    message,
    renderMessage: () => prose(message),
    actions: repairsOf(finding).map(({ desc, fix }) => ({ name: desc, apply: () => apply(fix) })),
  };
}

function reveal(place: Place): void {
  view.dispatch({ effects: EditorView.scrollIntoView(rangeOf(view.state.doc, place).from, { y: "center" }) });
}

function goTo(place: Place): void {
  view.dispatch({ selection: { anchor: rangeOf(view.state.doc, place).from }, scrollIntoView: true });
  view.focus();
}

function apply({ range: [from, to], text }: Fix): void {
  // The offsets hold only for the text that was analysed.
  if (!isAnalysed(view)) return;
  view.dispatch({ changes: { from, to, insert: text }, userEvent: "fix" });
  // The button is about to go, and the keyboard must not lose its place.
  if (findings.contains(document.activeElement)) findings.focus({ preventScroll: true });
}

function notify(message: string): void {
  byId("notice").textContent = message;
  clearTimeout(noticing);
  noticing = setTimeout(() => (byId("notice").textContent = ""), NOTICE_MS);
}

function onRename(): void {
  const kind = KINDS.find(({ name }) => name === nameField.value);
  kindField.value = kind?.name ?? OTHER_KIND;
  const extension = /\.\w+$/.exec(nameField.value)?.[0];
  setKind(view, kind ?? KINDS.find(({ name }) => extension && name.endsWith(extension)) ?? KINDS[0]);
  byId<HTMLButtonElement>("example").disabled = !kind;
  onChange();
}

/** The text that it replaces stays in the editor's undo history. */
function load({ name, preset, text }: Input): void {
  nameField.value = name;
  presetField.value = preset;
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text }, selection: { anchor: 0 } });
  isFresh = true;
  onRename();
}

function loadExample(): void {
  const { name, example } = KINDS.find((kind) => kind.name === kindField.value) ?? KINDS[0]!;
  load({ ...currentInput(), name, text: example });
}

async function loadAddress(): Promise<void> {
  const input = await inputOf(location.hash).catch(() => notify("This link is damaged, so its text cannot be shown."));
  if (input) load(input);
  else if (view.state.doc.length === 0) loadExample();
}

kindField.append(...KINDS.map(({ label, name }) => new Option(label, name)), new Option("Other, by name", OTHER_KIND));
kindField.onchange = () => {
  if (kindField.value === OTHER_KIND) return nameField.select();
  const { text } = currentInput();
  if (text.trim() === "" || KINDS.some(({ example }) => example === text)) return loadExample();
  nameField.value = kindField.value;
  onRename();
};
nameField.oninput = onRename;
presetField.onchange = onChange;
byId("example").onclick = loadExample;
byId("open-rules").onclick = () => showRule();
byId("share").onclick = async () => {
  await saveInAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    notify("Copied. The link carries the text itself.");
  } catch {
    notify("Copy the link from the address bar.");
  }
};
addEventListener("hashchange", () => void loadAddress());
void loadAddress();
