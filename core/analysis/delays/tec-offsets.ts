import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { bandOf, carrierHz, ionosphereMPerTecu, type ObservationCode, systemOf } from "../../base/signals.ts";
import { median, robustSigma } from "../../base/statistics.ts";
import { type Day, dayFolder } from "../../base/time.ts";
import type { StationSolution } from "../../station/solution.ts";
import { sortedGroups } from "../group.ts";
import { openResult, type Results, readJson } from "../results.ts";
import { TableReader } from "../table-reader.ts";

/** Lower down, two receivers' rays part further and their TEC is noisier. */
const MIN_ELEVATION_DEG = 15;
const MIN_EPOCHS = 5;

type CodeDelay = StationSolution["codeDelays"][number];

interface ReceiverDay {
  solution: StationSolution;
  /** By satellite, then by time. */
  slantTecu: Map<string, Map<string, number>>;
}

/** A receiver's delay on `code` minus that on `first`, less the same in the reference receiver. */
export interface RelativeDelay {
  owner: string;
  code: ObservationCode;
  first: ObservationCode;
  /** The reference's codes: the same, or its own on those bands. */
  referenceCode: ObservationCode;
  referenceFirst: ObservationCode;
  valueM: number;
  /** Between the satellites. */
  spreadM: number;
  satellites: number;
}

/** Whose delays a receiver has in common: a system's, but for GLONASS each satellite's, as they depend on the channel. */
export const delayOwner = (satellite: string): string => (satellite[0] === "R" ? satellite : satellite[0]);

/** Undefined when the station was not solved that day. */
export async function readReceiverDay(
  results: Results,
  day: Day,
  station: string,
  warn: Warn,
): Promise<ReceiverDay | undefined> {
  const folder = `${dayFolder(day)}stations/${station}/`;
  const solution = await readJson<StationSolution & { status: string }>(results, `${folder}solution.json`);
  if (solution?.status !== "solved") return undefined;
  const source = await openResult(results, `${folder}tec.csv.gz`, warn);
  if (!source) {
    const cause = "there is no tec.csv.gz, which a raw setup writes unless --outputs leaves it out";
    throw new ZerodiffError("results-missing", cause, { file: `${results.location}/${folder}` });
  }
  const table = new TableReader(source);
  const [time, satellite] = ["time", "satellite"].map((name) => table.texts(new RegExp(`^${name}$`), name));
  const [elevationDeg, tecu] = ["elevation_deg", "stec_tecu"].map((name) => table.numbers(new RegExp(name), name));
  const high = [...time.keys()].filter((i) => elevationDeg[i] >= MIN_ELEVATION_DEG && !Number.isNaN(tecu[i]));
  const bySatellite = sortedGroups(high, (i) => satellite[i]);
  return {
    solution,
    slantTecu: new Map(bySatellite.map(([id, rows]) => [id, new Map(rows.map((i) => [time[i], tecu[i]]))])),
  };
}

function linkDelays(satellite: string, own: ReceiverDay, reference: ReceiverDay) {
  const theirTecu = reference.slantTecu.get(satellite);
  const offsets = [...(own.slantTecu.get(satellite) ?? [])]
    .map(([time, tecu]) => tecu - (theirTecu?.get(time) ?? Number.NaN))
    .filter(Number.isFinite);
  if (offsets.length < MIN_EPOCHS) return [];
  const offsetTecu = median(offsets);
  const [ours, theirs] = [own, reference].map(({ solution }) =>
    solution.codeDelays
      .filter((delay) => delay.satellite === satellite)
      .sort((a, b) => Number(b.datum) - Number(a.datum)),
  );
  const same = ({ code }: CodeDelay) => theirs.find((delay) => delay.code === code);
  const twin = (delay: CodeDelay) => same(delay) ?? theirs.find(({ code }) => bandOf(code) === bandOf(delay.code));
  // A mode that both track, if there is one, so that the satellite's own bias cancels.
  const onFirstBand = ours.filter(({ code }) => bandOf(code) === bandOf(ours[0].code));
  const first = onFirstBand.find(same) ?? onFirstBand[0];
  const referenceFirst = first && twin(first);
  if (!referenceFirst) return [];
  const mPerTecu = ({ code }: CodeDelay) => ionosphereMPerTecu(carrierHz(systemOf(satellite), bandOf(code)));
  return ours.flatMap((delay) => {
    const other = twin(delay);
    if (!other || delay === first) return [];
    const estimatedM = delay.delayM - first.delayM - (other.delayM - referenceFirst.delayM);
    return {
      owner: delayOwner(satellite),
      code: delay.code,
      first: first.code,
      referenceCode: other.code,
      referenceFirst: referenceFirst.code,
      valueM: estimatedM + offsetTecu * (mPerTecu(delay) - mPerTecu(first)),
    };
  });
}

/**
 * Two receivers close together see one ionosphere, so what their TEC estimates differ by is code delay that their
 * solutions did not have: A (1/f₂² − 1/f₁²) per TECU (thesis 6.1.3). With the delays that the solutions did have added
 * back, the result does not depend on their setup.
 */
export function relativeDelays(own: ReceiverDay, reference: ReceiverDay): RelativeDelay[] {
  const links = [...own.slantTecu.keys()].flatMap((satellite) => linkDelays(satellite, own, reference));
  return sortedGroups(links, (link) =>
    [link.owner, link.first, link.code, link.referenceFirst, link.referenceCode].join(),
  ).map(([, group]) => {
    const values = group.map(({ valueM }) => valueM);
    const valueM = median(values);
    return { ...group[0], valueM, spreadM: robustSigma(values, valueM), satellites: values.length };
  });
}
