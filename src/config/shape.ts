import { unknownName } from "./spelling.js";

export type JsonPath = readonly (string | number)[];

/** A value of the wrong shape, and where it stands. */
export class ShapeError extends Error {
  constructor(
    message: string,
    readonly path: JsonPath,
  ) {
    super(message);
  }
}

/** One definition both checks a value and describes it as JSON Schema, so the two cannot drift apart. */
export interface Shape {
  check(value: unknown, path: JsonPath): void;
  schema: object;
}

export const text: Shape = {
  check(value, path) {
    if (typeof value !== "string" || value === "") throw mismatch("a string that is not empty", path);
  },
  schema: { type: "string", minLength: 1 },
};

export const positiveInteger: Shape = {
  check(value, path) {
    if (!Number.isInteger(value) || (value as number) < 1) throw mismatch("a whole number above 0", path);
  },
  schema: { type: "integer", minimum: 1 },
};

export function oneOf(what: string, valid: readonly string[]): Shape {
  return {
    check(value, path) {
      if (typeof value !== "string") throw mismatch(`one of ${valid.map((name) => `"${name}"`).join(", ")}`, path);
      if (!valid.includes(value)) throw new ShapeError(unknownName(what, value, valid), path);
    },
    schema: { enum: valid },
  };
}

export function listOf(item: Shape): Shape {
  return {
    check(value, path) {
      if (!Array.isArray(value)) throw mismatch("a list", path);
      value.forEach((entry, index) => item.check(entry, [...path, index]));
    },
    schema: { type: "array", items: item.schema },
  };
}

export function mapOf(item: Shape): Shape {
  return {
    check(value, path) {
      for (const [key, entry] of entriesOf(value, path)) item.check(entry, [...path, key]);
    },
    schema: { type: "object", additionalProperties: item.schema },
  };
}

export function record(fields: Record<string, Shape>, { keyName = "key", required = [] as string[] } = {}): Shape {
  const keys = Object.keys(fields);
  return {
    check(value, path) {
      const entries = entriesOf(value, path);
      for (const [key, entry] of entries) {
        if (!keys.includes(key)) throw new ShapeError(unknownName(keyName, key, keys), [...path, key]);
        fields[key]!.check(entry, [...path, key]);
      }
      const missing = required.find((name) => !entries.some(([key]) => key === name));
      if (missing) throw new ShapeError(`${nameOf(path)} needs "${missing}"`, path);
    },
    schema: {
      type: "object",
      properties: Object.fromEntries(keys.map((key) => [key, fields[key]!.schema])),
      additionalProperties: false,
      ...(required.length > 0 && { required }),
    },
  };
}

export function described(description: string, shape: Shape): Shape {
  return { ...shape, schema: { description, ...shape.schema } };
}

function entriesOf(value: unknown, path: JsonPath): [string, unknown][] {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw mismatch("an object", path);
  return Object.entries(value).filter(([, entry]) => entry !== undefined);
}

function mismatch(expected: string, path: JsonPath): ShapeError {
  return new ShapeError(`${nameOf(path)} must be ${expected}`, path);
}

function nameOf(path: JsonPath): string {
  if (path.length === 0) return "the top level";
  return `"${path.map((step, index) => (typeof step === "number" ? `[${step}]` : index ? `.${step}` : step)).join("")}"`;
}
