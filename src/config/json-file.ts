import { findNodeAtLocation, parse, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { decode } from "../files/encoding.js";
import { LineIndex } from "../files/lines.js";
import { readStartIn, type Snapshot } from "../files/snapshot.js";
import { causeOf, UserError } from "../files/user-error.js";
import { type JsonPath, type Shape, ShapeError } from "./shape.js";

const MAX_BYTES = 64 * 2 ** 20;
const CONFLICT_MARKER = /^(<{7}|={7}|>{7}|\|{7})(?!\S)/m;

/** A JSON file of the user's, in any encoding and with or without comments. Its errors name line and column. */
export class JsonFile {
  readonly text: string;

  constructor(
    path: string,
    private readonly shownPath: string,
    snapshot?: Snapshot,
  ) {
    try {
      const { bytes, size } = readStartIn(snapshot, path, MAX_BYTES);
      if (size > MAX_BYTES) throw new UserError(`it is larger than ${MAX_BYTES / 2 ** 20} MB`);
      this.text = decode(bytes).text;
    } catch (error) {
      throw new UserError(`${shownPath}: cannot be read: ${causeOf(error)}`);
    }
  }

  parse(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      return this.parseLeniently();
    }
  }

  check(shape: Shape, value: unknown, at: JsonPath = []): void {
    try {
      shape.check(value, at);
    } catch (error) {
      if (!(error instanceof ShapeError)) throw error;
      const tree = parseTree(this.text);
      const node = tree && findNodeAtLocation(tree, [...error.path]);
      throw this.errorAt((node?.parent?.type === "property" ? node.parent : node)?.offset ?? 0, error.message);
    }
  }

  private parseLeniently(): unknown {
    const errors: ParseError[] = [];
    let value: unknown;
    try {
      value = parse(this.text, errors, { allowTrailingComma: true });
    } catch {
      throw this.errorAt(0, "not valid JSON: nested too deeply");
    }
    if (!errors[0]) return value;
    const marker = this.text.search(CONFLICT_MARKER);
    if (marker >= 0) throw this.errorAt(marker, "it holds merge conflict markers; resolve the conflict first");
    const cause = printParseErrorCode(errors[0].error).replace(/\B(?=[A-Z])/g, " ");
    throw this.errorAt(errors[0].offset, `not valid JSON: ${cause.toLowerCase()}`);
  }

  private errorAt(offset: number, message: string): UserError {
    const { line, column } = new LineIndex(this.text).positionAt(offset);
    return new UserError(`${this.shownPath}:${line}:${column}: ${message}`);
  }
}
