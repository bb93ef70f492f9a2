import { Decoration, EditorView, layer, type LayerMarker } from "@codemirror/view";
import { selectedCommand } from "./fate-margin.js";
import { rangeOf, type Stop, stopsOf } from "./places.js";

const RADIUS = 6.5;

interface Point {
  x: number;
  y: number;
}

function svg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): Element {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** An arc between two badges: over the text within a line, and out to the left across lines. */
function arrow(from: Point, to: Point, tone: string): Element {
  const isLevel = Math.abs(from.y - to.y) < RADIUS;
  const bend = isLevel
    ? { x: (from.x + to.x) / 2, y: from.y - 12 }
    : { x: Math.min(from.x, to.x) - Math.min(22 + Math.abs(from.y - to.y) / 12, 36), y: (from.y + to.y) / 2 };
  const angle = Math.atan2(to.y - bend.y, to.x - bend.x);
  const tip = { x: to.x - (RADIUS + 1) * Math.cos(angle), y: to.y - (RADIUS + 1) * Math.sin(angle) };
  const transform = `translate(${tip.x} ${tip.y}) rotate(${(angle * 180) / Math.PI})`;
  return svg(
    "g",
    { class: `arrow ${tone}` },
    svg("path", { class: "shaft", d: `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${tip.x} ${tip.y}` }),
    svg("path", { class: "head", d: "M1 0L-6 -3.5V3.5Z", transform }),
  );
}

function badge({ number, tone }: Stop, { x, y }: Point): Element {
  const attributes = { class: `badge ${tone}`, transform: `translate(${x} ${y})` };
  return svg("g", attributes, svg("circle", { r: RADIUS }), svg("text", {}, String(number)));
}

class Drawing implements LayerMarker {
  constructor(private readonly points: Map<Stop, Point>) {}

  eq(): boolean {
    return false;
  }

  draw(): HTMLElement {
    const placed = [...this.points];
    const arrows = placed.flatMap(([stop, to]) => {
      const from = stop.from && this.points.get(stop.from);
      return from && Math.hypot(from.x - to.x, from.y - to.y) > 4 * RADIUS ? arrow(from, to, stop.tone) : [];
    });
    const holder = document.createElement("div");
    holder.append(svg("svg", { width: 1, height: 1 }, ...arrows, ...placed.map(([stop, at]) => badge(stop, at))));
    return holder;
  }
}

/** Each badge sits above the start of its code, beside any that are there already. */
function measure(view: EditorView): Drawing[] {
  const command = view.state.field(selectedCommand);
  if (!command) return [];
  const { scrollDOM, state } = view;
  const frame = scrollDOM.getBoundingClientRect();
  const points = new Map<Stop, Point>();
  for (const stop of stopsOf(command)) {
    const corner = stop.step.filePath === undefined && view.coordsAtPos(rangeOf(state.doc, stop.step).from);
    if (!corner) continue;
    const point = {
      x: corner.left - frame.left + scrollDOM.scrollLeft - 2,
      y: corner.top - frame.top + scrollDOM.scrollTop - 4,
    };
    const overlaps = ({ x, y }: Point): boolean => Math.hypot(x - point.x, y - point.y) < 2 * RADIUS;
    while ([...points.values()].some(overlaps)) point.x += 2 * RADIUS + 1;
    points.set(stop, point);
  }
  return [new Drawing(points)];
}

const marks = EditorView.decorations.compute([selectedCommand], (state) => {
  const command = state.field(selectedCommand);
  const own = command && rangeOf(state.doc, command);
  const ranges = (command ? stopsOf(command) : []).flatMap(({ number, step, tone }) => {
    const { from, to } = rangeOf(state.doc, step);
    const end = Math.min(to, state.doc.lineAt(from).to);
    // What only encloses the command, such as its pipeline or loop, would drown the other marks.
    const encloses = number > 1 && own && from <= own.from && own.to <= to;
    if (step.filePath !== undefined || encloses || from >= end) return [];
    const kind = number === 1 ? `origin ${tone}` : tone;
    return Decoration.mark({ class: `on-path ${kind}` }).range(from, end);
  });
  return Decoration.set(ranges, true);
});

export const pathOverlay = [
  marks,
  layer({
    above: true,
    class: "path-layer",
    markers: measure,
    update: ({ state, startState, viewportChanged }) =>
      viewportChanged || state.field(selectedCommand) !== startState.field(selectedCommand),
  }),
];
