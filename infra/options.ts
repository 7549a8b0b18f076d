import { readFileSync } from "node:fs";
import { parse } from "yaml";
import * as z from "zod/mini";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { listOf, numberIn, onOrOff, parseOptions, text } from "../core/pipeline/schema.ts";
import { DEFAULT_NAME } from "../lambdas/deployment.ts";

const PLACE = "an s3:// prefix";
const NAME = "up to 60 letters, digits and hyphens, starting with a letter";
const memory = () => numberIn(512, 10_240, "MB");

const optionsSchema = z.partial(
  z.object({
    name: z.string({ error: NAME }).check(z.regex(/^[A-Za-z][A-Za-z0-9-]{0,59}$/, { error: NAME })),
    archive: text(PLACE),
    results: text(PLACE),
    readable: listOf(text(PLACE)),
    readOnlyArchive: onOrOff(),
    earthdataSecret: text("the name or the whole ARN of a secret"),
    earthdataOrigin: z.url({ error: "a URL" }),
    dayConcurrency: numberIn(1, 10_000, "days"),
    stationConcurrency: numberIn(1, 40, "stations"),
    stationMemory: memory(),
    networkMemory: memory(),
    daily: z.unknown(),
    schedule: text("an EventBridge expression such as cron(0 6 * * ? *)"),
    alarmEmail: z.email({ error: "an email address" }),
  }),
);

export type StackOptions = Omit<z.output<typeof optionsSchema>, "daily"> & {
  name: string;
  daily?: Record<string, unknown>;
};

function readDaily(daily: unknown): StackOptions["daily"] {
  if (daily === undefined || daily === "false" || daily === false) return undefined;
  if (daily === "true" || daily === true) return {};
  let input = daily;
  try {
    if (typeof daily === "string") input = parse(readFileSync(daily, "utf8")) ?? {};
  } catch (cause) {
    throw new ZerodiffError("invalid-option", `"daily" cannot be read: ${(cause as Error).message}`, { cause });
  }
  if (typeof input === "object" && !Array.isArray(input)) return { ...input };
  throw new ZerodiffError("invalid-option", `"daily" takes true, or a YAML file with the state machine's input`);
}

/** The stack's options among the CDK's context. The CDK's own keys all hold one of `:`, `@` and `/`. */
export function optionsFrom(context: Record<string, unknown>): StackOptions {
  const own = Object.fromEntries(Object.entries(context).filter(([key]) => !/[:@/]/.test(key)));
  const options = parseOptions(optionsSchema, own);
  const daily = readDaily(options.daily);
  if (options.schedule && !daily) throw new ZerodiffError("invalid-option", `"schedule" needs "daily"`);
  if (options.earthdataOrigin && !options.earthdataSecret)
    throw new ZerodiffError("invalid-option", `"earthdata-origin" needs "earthdata-secret"`);
  return { name: DEFAULT_NAME, ...options, daily };
}
