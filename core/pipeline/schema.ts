import * as z from "zod/mini";
import { ZerodiffError } from "../base/diagnostics.ts";
import { nearest } from "./nearest.ts";

// Flags arrive as text, YAML and JSON as typed values. These building blocks take either, and give back a value
// that they would accept again.

const trimmed = (value: unknown) => (typeof value === "string" ? value.trim() : value);
const lowered = (value: unknown) => (typeof value === "string" ? value.trim().toLowerCase() : value);

export const cleaned = <T extends z.ZodMiniType>(clean: (value: unknown) => unknown, schema: T) =>
  z.pipe(z.transform(clean), schema as z.ZodMiniType<z.output<T>>);

export const text = (error: string) => cleaned(trimmed, z.string({ error }).check(z.minLength(1, { error })));

export const upperText = (pattern: RegExp, error: string) =>
  cleaned(
    (value) => (typeof value === "string" ? value.trim().toUpperCase() : value),
    z.string({ error }).check(z.regex(pattern, { error })),
  );

export const choice = <const T extends readonly string[]>(values: T) =>
  cleaned(
    lowered,
    z.enum(values, {
      error: ({ input }) => `one of ${values.join(", ")} (did you mean ${nearest(String(input), values)}?)`,
    }),
  );

export function numberIn(least: number, most: number, unit: string) {
  const error = `a number of ${unit} from ${least} to ${most}`;
  return cleaned(
    (value) => (typeof value === "string" && /^\s*[\d.+-][\d.e+-]*\s*$/i.test(value) ? Number(value) : value),
    z.number({ error }).check(z.gte(least, { error }), z.lte(most, { error })),
  );
}

const SWITCH_WORDS: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

export const onOrOff = () =>
  cleaned((value) => SWITCH_WORDS[String(lowered(value))] ?? value, z.boolean({ error: "true or false" }));

export const splitList = (value: unknown) =>
  typeof value === "string" ? value.split(/[\s,;]+/).filter(Boolean) : value;

export const listOf = <T extends z.ZodMiniType>(item: T) =>
  cleaned(
    splitList,
    z.array(item, { error: "a list" }).check(z.minLength(1, { error: "a list with something in it" })),
  );

const kebabCase = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const bare = (key: string) => key.toLowerCase().replace(/[-_\s]/g, "");

/**
 * Checks `value` against an object schema. Keys may be spelt `codeSigma`, `code-sigma` or `CODE_SIGMA`. `origin`
 * names the file that the value came from.
 */
export function parseOptions<T extends z.ZodMiniObject>(schema: T, value: unknown, origin?: string): z.output<T> {
  const refuse = (cause: string) => new ZerodiffError("invalid-option", cause, { file: origin });
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw refuse(`expected options as "key: value" pairs, not ${JSON.stringify(value)?.slice(0, 60)}`);
  }
  const keys = Object.keys(schema.shape);
  const options: Record<string, unknown> = {};
  for (const [given, option] of Object.entries(value)) {
    const key = keys.find((valid) => bare(valid) === bare(given));
    if (!key) throw refuse(`there is no option "${given}". Did you mean "${nearest(given, keys.map(kebabCase))}"?`);
    if (key in options) throw refuse(`"${kebabCase(key)}" is given twice`);
    if (option === null) throw refuse(`"${given}" has no value`);
    if (option !== undefined) options[key] = option;
  }
  const result = z.safeParse(schema, options);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const key = String(path[0]);
  if (!(key in options)) throw refuse(`"${kebabCase(key)}" is missing: give ${message}`);
  const list = splitList(options[key]);
  const given = typeof path[1] === "number" && Array.isArray(list) ? list[path[1]] : options[key];
  throw refuse(`"${kebabCase(key)}" takes ${message}, not ${JSON.stringify(given)?.slice(0, 60)}`);
}
