import { ranked } from "../../base/collections.ts";
import { type Day, formatDay } from "../../base/time.ts";
import { type ArchiveFile, type Kind, nameOf } from "../archive/file.ts";
import { plainName } from "../archive/names.ts";
import { familyInForce, familyOf } from "../products/antennas.ts";
import { readRecord, writeRecord } from "../records.ts";
import type { Task } from "./context.ts";
import type { Topic } from "./sources.ts";
import type { Stock } from "./stock.ts";

/** Files that their publishers extend under the same name. */
const GROWING: readonly Kind[] = ["antex", "finals", "sinex", "ocean-loading", "code-biases"];

/**
 * A growing file is fetched again once the range reaches the day on which it was last fetched. So a daily run keeps
 * up with new satellites, and the inputs of years long past stay as they are. A file that the user put there has no
 * record, and is never replaced.
 */
async function obtainCurrent(stock: Stock, file: ArchiveFile, to: Day): Promise<boolean> {
  if (!GROWING.includes(file.kind)) return stock.obtain(file);
  const key = `.zerodiff/ingest/${plainName(file.key)}.json`;
  const note = async (fetched: string) => stock.dryRun || writeRecord(stock.archive, key, { fetched });
  if (await stock.heldAs(file)) {
    const record = await readRecord<{ fetched: string }>(stock.archive, key);
    if (!record || record.fetched > formatDay(to)) return stock.obtain(file);
  } else {
    // Before the file, so that a crash between the two cannot leave it looking like the user's.
    await note("");
  }
  const isCurrent = await stock.obtain(file, true);
  if (isCurrent) await note(new Date().toISOString().slice(0, 10));
  return isCurrent;
}

const taskOf = (name: string, run: Task["run"]): Task => ({ position: `0 ${name}`, run });

/** For each frame in force in the range, one ANTEX; and any that is of no frame, such as one of a user's own antennas. */
async function antexTasks(stock: Stock, from: Day, to: Day): Promise<Task[]> {
  const days = Array.from({ length: to - from + 1 }, (_, index) => from + index);
  const families = new Map(days.map((day) => [familyInForce(day), day]));
  const { files, isSure } = await stock.survey("antex", [...families.values()], () => true);
  const unnamed = files.filter((file) => !familyOf(nameOf(file)));
  const held = new Set((await stock.held("antex", from)).map(({ key }) => key));
  const releaseOf = (file: ArchiveFile) => Number(/_(\d{4})\b/.exec(nameOf(file))?.[1] ?? 9999);

  async function obtainFamily(family: string | undefined, lastDay: Day): Promise<void> {
    const own = files.filter((file) => familyOf(nameOf(file)) === family);
    if (own.length + unnamed.length === 0 && isSure) stock.tally.missing(`No source has an ANTEX file of IGS${family}`);
    const candidates = ranked(own, (file) => [-releaseOf(file), !held.has(file.key), !/^igs/i.test(nameOf(file))]);
    for (const file of candidates.slice(0, 3))
      if ((await obtainCurrent(stock, file, lastDay)) || held.has(file.key)) return;
  }
  return [
    ...Array.from(families, ([family, lastDay]) => taskOf(`antex ${family}`, () => obtainFamily(family, lastDay))),
    ...unnamed.map((file) => taskOf(plainName(file.key), () => obtainCurrent(stock, file, to))),
  ];
}

/** The files that serve every day. Their positions lie before those of the days. */
export async function undatedTasks(stock: Stock, only: readonly Topic[], from: Day, to: Day): Promise<Task[]> {
  const tables = only.includes("tables") ? (await stock.survey("tables", [from], () => true)).files : [];
  const tasks = [
    ...(only.includes("antex") ? await antexTasks(stock, from, to) : []),
    ...tables.map((file) => taskOf(plainName(file.key), () => obtainCurrent(stock, file, to))),
  ];
  return ranked(tasks, ({ position }) => [position]);
}
