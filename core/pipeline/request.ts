import * as z from "zod/mini";
import { ZerodiffError } from "../base/diagnostics.ts";
import { formatDay, parseDay } from "../base/time.ts";
import { cleaned, listOf, onOrOff, parseOptions, text, upperText } from "./schema.ts";
import { parseStrategy, type Strategy } from "./strategy.ts";

/** A four-character code, or a long name. */
export const STATION_NAME = /^\w{4}(\d\d[A-Z]{3})?$/;

const PLACE = "a folder or an s3:// prefix";
const DATE = "a date such as 2016-01-05 or 2016-005";

export const date = () =>
  cleaned(
    (value) => {
      const day = typeof value === "string" ? parseDay(value.trim()) : undefined;
      return day === undefined ? null : formatDay(day);
    },
    z.string({ error: DATE }),
  );

const requestSchema = z.object({
  archive: text(PLACE),
  out: text(PLACE),
  from: z.optional(date()),
  to: z.optional(date()),
  stations: z.optional(listOf(upperText(STATION_NAME, "names such as BRUX or BRUX00BEL"))),
  tables: z.optional(cleaned((value) => (typeof value === "string" ? [value] : value), z.array(text(PLACE)))),
  overwrite: z.optional(onOrOff()),
  strategy: z.optional(z.unknown()),
});

/** What to process, and how: the arguments of `zerodiff run`, and the input of the state machine. */
export type RunRequest = Omit<z.output<typeof requestSchema>, "strategy"> & { strategy: Strategy };

export function parseRequest(value: unknown): RunRequest {
  const request = parseOptions(requestSchema, value);
  if (request.from && request.to && request.from > request.to) {
    throw new ZerodiffError("invalid-option", `"from" (${request.from}) lies after "to" (${request.to})`);
  }
  return { ...request, strategy: parseStrategy(request.strategy ?? {}) };
}
