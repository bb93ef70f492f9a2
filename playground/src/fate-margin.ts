import { RangeSet, StateEffect, StateField, type Text } from "@codemirror/state";
import { EditorView, gutter, GutterMarker } from "@codemirror/view";
import { commandsAt, mayBeLost, type TracedCommand } from "../../src/trace/trace.js";
import { element } from "./dom.js";
import { rangeOf } from "./places.js";

export const setCommands = StateEffect.define<TracedCommand[]>();

/** The traced commands of the present text; undefined from an edit until its analysis arrives. */
const commandsField = StateField.define<TracedCommand[] | undefined>({
  create: () => undefined,
  update: (commands, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setCommands))?.value ?? (docChanged ? undefined : commands),
});

/** The innermost command at the cursor, or else the most telling one on its line. */
export const selectedCommand = StateField.define<TracedCommand | undefined>({
  create: () => undefined,
  update(_, { state }) {
    const { head } = state.selection.main;
    const { number, from } = state.doc.lineAt(head);
    const onLine = commandsAt(state.field(commandsField) ?? [], number);
    return commandsAt(onLine, number, head - from + 1).at(-1) ?? onLine.find(mayBeLost) ?? onLine[0];
  },
});

class Fates extends GutterMarker {
  constructor(private readonly commands: TracedCommand[]) {
    super();
  }

  override toDOM(view: EditorView): Node {
    const firstOfEach = this.commands.filter(
      ({ fate }, at, all) => all.findIndex((other) => other.fate === fate) === at,
    );
    const chips = firstOfEach.map((command) => {
      const { fate, summary } = command;
      const chip = element("span", `chip ${fate}`, fate[0], element("span", "rest", fate.slice(1)));
      chip.title = summary;
      chip.onclick = () => {
        view.dispatch({ selection: { anchor: rangeOf(view.state.doc, command).from } });
        // On a phone, focus would bring up the keyboard over the path.
        if (matchMedia("(hover: hover)").matches) view.focus();
      };
      return chip;
    });
    return element("span", "chips", ...chips);
  }
}

function markersOf(commands: readonly TracedCommand[], doc: Text): RangeSet<GutterMarker> {
  const byLine = new Map<number, TracedCommand[]>();
  for (const command of commands) byLine.set(command.line, [...(byLine.get(command.line) ?? []), command]);
  return RangeSet.of([...byLine].map(([line, here]) => new Fates(here).range(doc.line(line).from)));
}

/** The old margin moves with an edit until the new one arrives, so that it does not flicker. */
const markersField = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, { effects, changes, newDoc }) {
    const commands = effects.find((effect) => effect.is(setCommands))?.value;
    return commands ? markersOf(commands, newDoc) : markers.map(changes);
  },
});

export const isAnalysed = (view: EditorView): boolean => view.state.field(commandsField) !== undefined;

export const fateMargin = [
  commandsField,
  selectedCommand,
  markersField,
  gutter({ class: "fate-margin", markers: (view) => view.state.field(markersField) }),
];
