import { groupBy, ranked } from "../../base/collections.ts";
import { type Day, formatDay, SECONDS_PER_DAY } from "../../base/time.ts";
import { type ArchiveFile, coverageS, type Identity, nameOf } from "../archive/file.ts";
import { choicesOf, stationFilter } from "../archive/stations.ts";
import type { Task } from "./context.ts";
import type { IngestRequest } from "./request.ts";
import type { Stock } from "./stock.ts";

const codeOf = ({ station = "" }: Identity) => station.slice(0, 4);
const isOf = ({ station = "" }: Identity, name: string) => stationFilter([name])(station);

/** Files of one code by station. A short name goes with the long one, unless several stations share the code. */
function byStation(files: readonly ArchiveFile[]): Map<string, ArchiveFile[]> {
  const longNames = new Set(files.flatMap(({ station = "" }) => (station.length > 4 ? station : [])));
  return groupBy(files, (file) => (longNames.size > 1 ? (file.station ?? "") : codeOf(file)));
}

/** The day in one mixed file: nothing that comes late can better it. */
const isWhole = (file: ArchiveFile, day: Day) =>
  file.system === "M" && coverageS(file, day) === SECONDS_PER_DAY && !/^\w{4}\d{3}[1-9]\./.test(nameOf(file));

/** The files that a run would prefer; failing those, the next best. */
async function obtainStation(stock: Stock, files: ArchiveFile[], held: ArchiveFile[], day: Day): Promise<void> {
  const whole = held.filter((own) => isWhole(own, day) && files.some(({ key }) => key === own.key));
  for (const choice of choicesOf(whole.length > 0 ? whole : files, day)) {
    const results = [];
    for (const file of choice) results.push(await stock.obtain(file));
    if (results.includes(true)) return;
  }
}

/** The newest log of each station under the name. Many stations have none, so none is never missing. */
async function obtainLogs(stock: Stock, logs: readonly ArchiveFile[], names: readonly string[]): Promise<void> {
  const dateOf = (log: ArchiveFile) => Number(/_(\d{4,8})\./.exec(nameOf(log))?.[1].padEnd(8, "0") ?? 0);
  for (const own of byStation(logs.filter((log) => names.some((name) => isOf(log, name)))).values()) {
    await stock.obtainOne(ranked(own, (log) => [-dateOf(log)]));
  }
}

/** One task for each station code of the day: its observations and its site log. */
export async function stationTasks(stock: Stock, { stations, only }: IngestRequest, day: Day): Promise<Task[]> {
  const isWanted = stationFilter(stations);
  const accepts = (file: Identity) => coverageS(file, day) > 0 && isWanted(file.station ?? "");
  const withObservations = only.includes("observations");
  const held = (await stock.held("observations", day)).filter(accepts);
  const whole = new Set(held.filter((file) => isWhole(file, day)).flatMap((file) => [file.station, codeOf(file)]));
  const isSettled = !withObservations || stations?.every((name) => whole.has(name));
  const { files, isSure } = isSettled
    ? { files: held, isSure: true }
    : await stock.survey("observations", [day], accepts);
  const logs = groupBy(
    only.includes("site-logs") ? (await stock.survey("site-logs", [day], accepts)).files : [],
    codeOf,
  );
  const byCode = groupBy(files, codeOf);
  const names = groupBy(stations ?? new Set(files.map(({ station = "" }) => station)), (name) => name.slice(0, 4));
  const reportMissing = (whose: string) => {
    if (isSure && withObservations) stock.tally.missing(`No source has observations${whose} for ${formatDay(day)}`);
  };

  async function run(code: string, own: string[]): Promise<void> {
    const found = byCode.get(code) ?? [];
    for (const name of own) if (!found.some((file) => isOf(file, name))) reportMissing(` of ${name}`);
    for (const site of withObservations ? byStation(found).values() : []) await obtainStation(stock, site, held, day);
    await obtainLogs(stock, logs.get(code) ?? [], own);
  }

  const positionOf = (code: string) => `${formatDay(day)} station ${code}`;
  if (names.size === 0) return [{ position: positionOf(""), run: async () => reportMissing("") }];
  return ranked(names, ([code]) => [code]).map(([code, own]) => ({
    position: positionOf(code),
    run: () => run(code, own),
  }));
}
