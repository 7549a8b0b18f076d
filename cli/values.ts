import { InvalidArgumentError } from "commander";
import { type Day, parseDay } from "../core/base/time.ts";

// Parsers of flag values, for commander.

export function numberValue(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It must be a number.");
  return Number(text);
}

export function dayValue(text: string): Day {
  const day = parseDay(text);
  if (day === undefined) throw new InvalidArgumentError("It must be a date such as 2016-01-05 or 2016-005.");
  return day;
}

/** Comma-separated fields, as many as the example has. */
export function fieldsLike(example: string, text: string): string[] {
  const fields = text.toUpperCase().split(",");
  if (fields.length !== example.split(",").length) throw new InvalidArgumentError(`It must be like ${example}.`);
  return fields;
}

export const listOf =
  <T extends string>(choices: readonly T[]) =>
  (text: string): T[] =>
    text.split(",").map((item) => {
      const choice = choices.find((name) => name === item);
      if (!choice) throw new InvalidArgumentError(`"${item}" is not one of ${choices.join(", ")}.`);
      return choice;
    });
