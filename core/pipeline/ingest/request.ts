import * as z from "zod/mini";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { nearest } from "../nearest.ts";
import { date, STATION_NAME } from "../request.ts";
import { choice, cleaned, listOf, numberIn, parseOptions, text, upperText } from "../schema.ts";
import { DEFAULT_SOURCES, PUBLIC_SOURCES, type PublicSource, TABLE_SOURCES, TOPICS } from "./sources.ts";

const SOURCES = "names of archives, name=URL, folders or s3:// prefixes";
const whole = (least: number, most: number, unit: string) =>
  numberIn(least, most, unit).check(z.multipleOf(1, { error: `a whole number of ${unit}` }));

const optionsSchema = z.partial(
  z.object({
    // Only commas part them, because a path may hold blanks.
    sources: cleaned(
      (value) => (typeof value === "string" ? value.split(",") : value),
      z.array(text(SOURCES), { error: SOURCES }).check(z.minLength(1, { error: SOURCES })),
    ),
    only: listOf(choice(TOPICS)),
    centres: listOf(upperText(/^[A-Z][A-Z0-9]{2}$/, "three-letter codes of analysis centres, such as COD,GFZ")),
    concurrency: whole(1, 64, "requests"),
    retries: whole(0, 10, "retries"),
    retryDelay: numberIn(0, 60, "seconds"),
    timeout: numberIn(0.1, 600, "seconds"),
  }),
);

const requestSchema = z.extend(optionsSchema, {
  archive: text("a folder or an s3:// prefix"),
  from: date(),
  to: z.optional(date()),
  stations: z.optional(listOf(upperText(STATION_NAME, "names such as BRUX or BRUX00BEL"))),
});

const DEFAULTS = {
  sources: DEFAULT_SOURCES,
  only: [...TOPICS],
  concurrency: 4,
  retries: 4,
  retryDelay: 2,
  timeout: 60,
};

/** How to ingest: the flags of `zerodiff ingest`, and the `ingest` field of the state machine's input. */
export type IngestOptions = typeof DEFAULTS & { centres?: string[] };
export type IngestRequest = IngestOptions & { archive: string; from: string; to: string; stations?: string[] };

export type SourceChoice = { name: string; layout: PublicSource; base: URL } | { location: string };

const refuse = (cause: string) => new ZerodiffError("invalid-option", cause);

/** The address is never quoted, in case it holds a password. */
function baseOf(name: string, address: string): URL {
  const base = URL.canParse(address) ? new URL(address) : undefined;
  if (!base || !/^https?:$/.test(base.protocol)) throw refuse(`the address of "${name}" is no http:// or https:// URL`);
  if (base.username || base.password || base.search || base.hash) {
    throw refuse(`the address of "${name}" must hold no user name, password, query or fragment`);
  }
  base.pathname = base.pathname.replace(/\/*$/, "/");
  return base;
}

function parseSource(source: string): SourceChoice[] {
  const [, word, address] = /^(\w+)(?:=(.*))?$/s.exec(source) ?? [];
  if (word === undefined) {
    if (!/^(?!s3:)\w+:\/\//.test(source)) return [{ location: source }];
    throw refuse("a web address needs the name of the archive whose layout it has, as in bkg=https://host/path/");
  }
  const name = word.toLowerCase();
  if (name === "tables") return TABLE_SOURCES.flatMap((part) => parseSource(address ? `${part}=${address}` : part));
  if (!Object.hasOwn(PUBLIC_SOURCES, name)) {
    const guess = nearest(name, [...Object.keys(PUBLIC_SOURCES), "tables"]);
    throw refuse(`there is no source "${word}". Did you mean "${guess}", or the folder ./${word}?`);
  }
  return [{ name, layout: PUBLIC_SOURCES[name], base: baseOf(name, address ?? PUBLIC_SOURCES[name].base) }];
}

export const sourcesOf = ({ sources }: IngestOptions): SourceChoice[] => [...new Set(sources)].flatMap(parseSource);

/** The folders and s3:// prefixes among the sources. */
export const placesOf = (options: IngestOptions): string[] =>
  sourcesOf(options).flatMap((source) => ("location" in source ? source.location : []));

export const needsToken = (options: IngestOptions): boolean =>
  sourcesOf(options).some((source) => "name" in source && source.name === "cddis");

export function parseIngestOptions(value: unknown): IngestOptions {
  const options = { ...DEFAULTS, ...parseOptions(optionsSchema, value) };
  sourcesOf(options);
  return options;
}

export function parseIngestRequest(value: unknown): IngestRequest {
  const { archive, from, to = from, stations, ...options } = parseOptions(requestSchema, value);
  if (from > to) throw refuse(`"from" (${from}) lies after "to" (${to})`);
  return { ...parseIngestOptions(options), archive, from, to, stations };
}
