import { stat } from "node:fs/promises";
import { compareDay, type Tables } from "../core/analysis/compare/index.ts";
import { ownProducts, type Stage } from "../core/analysis/compare/own-results.ts";
import { type Comparable, combine, daysOf, type Kind, readComparable } from "../core/analysis/compare/products.ts";
import { type DaySpan, inSpan } from "../core/analysis/results.ts";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { dayFromCalendar } from "../core/base/time.ts";
import { openSource } from "../core/formats/unpack.ts";
import { readBytes, warnAbout } from "./input-file.ts";
import { isS3, openStore } from "./open-store.ts";
import { type PrintFlags, printFindings } from "./print-findings.ts";

type Flags = PrintFlags & DaySpan & { stage?: Stage; only?: Kind[]; systems?: string; exclude?: string[] };

const readPart = async (path: string) => readComparable(openSource(path, await readBytes(path), warnAbout(path)));

/** The days of a file of ours; those of the reference when it has none; any day when both are timeless. */
async function* fileDays(path: string, reference: Comparable, span: DaySpan) {
  const own = await readPart(path);
  const days =
    [daysOf(own), daysOf(reference), [span.from ?? dayFromCalendar(2000, 1, 1)]].find(({ length }) => length > 0) ?? [];
  for (const day of days.filter((one) => inSpan(one, span))) yield { day, parts: [own] };
}

export async function compare(ours: string, paths: readonly string[], flags: Flags): Promise<void> {
  const { systems, exclude = [], only, from, to, stage } = flags;
  const wanted = (name: string) =>
    !exclude.some((other) => other.slice(0, 4) === name.slice(0, 4)) &&
    (name.length > 3 || (systems?.includes(name[0]) ?? true));
  const whole = combine(await Promise.all(paths.map(readPart)), wanted);
  const kinds = (Object.keys(whole) as Kind[]).filter((kind) => only?.includes(kind) ?? true);
  const reference: Comparable = Object.fromEntries(kinds.map((kind) => [kind, whole[kind]]));

  const isFolder = isS3(ours) || (await stat(ours).catch(() => undefined))?.isDirectory();
  const days = isFolder
    ? ownProducts(await openStore(ours), { kinds, stage, from, to }, warnAbout(ours))
    : fileDays(ours, reference, flags);
  const found: Partial<Record<Kind, Tables>> = {};
  for await (const { day, parts } of days) compareDay(found, combine(parts, wanted), reference, day);

  const missing = kinds.filter((kind) => !found[kind]);
  const cause = `it has no ${(kinds.length > 0 ? missing : (only ?? [])).join(" or ")} in common with ${paths.join(", ")}`;
  if (missing.length === kinds.length) throw new ZerodiffError("nothing-in-common", cause, { file: ours });
  if (missing.length > 0) warnAbout(ours)("nothing-in-common", cause);

  if (flags.json) console.log(JSON.stringify({ schema: 1, ...found }, null, 2));
  else if (flags.csv && Object.keys(found).length > 1)
    throw new ZerodiffError("invalid-option", "--csv prints one table: choose its kind with --only");
  else {
    for (const [index, [kind, tables]] of Object.entries(found).entries()) {
      if (!flags.csv) console.log(`${index > 0 ? "\n" : ""}${kind}, ours minus the reference\n`);
      printFindings(tables, flags);
    }
  }
}
