import { M_PER_NS } from "../../base/constants.ts";
import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { bandOf } from "../../base/signals.ts";
import { mean, median, rms } from "../../base/statistics.ts";
import { type Day, dayFolder, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { type Bias, type BiasFile, readBiasSinex } from "../../formats/bias-sinex.ts";
import { productName } from "../../formats/product-name.ts";
import type { StationSolution } from "../../station/solution.ts";
import { biasOwners, NO_SIGNAL } from "../bias-differences.ts";
import { sortedGroups } from "../group.ts";
import { openResult, type Results } from "../results.ts";
import { delayOwner, type RelativeDelay, readReceiverDay, relativeDelays } from "./tec-offsets.ts";

/** Beyond this, gradients of a quiet ionosphere reach a decimetre of bias. */
const MAX_BASELINE_M = 50_000;

export interface CalibrationDay {
  day: Day;
  solution: StationSolution;
  reference: StationSolution;
  delays: RelativeDelay[];
}

/** Each station against the reference, on each day on which both were solved. */
export async function calibrateDaily(
  results: Results,
  { days, stations, reference }: { days: readonly Day[]; stations: readonly string[]; reference: string },
  warn: Warn,
): Promise<CalibrationDay[]> {
  const found: CalibrationDay[] = [];
  for (const day of days) {
    const base = await readReceiverDay(results, day, reference, warn);
    for (const station of base ? stations.filter((name) => name !== reference) : []) {
      const own = await readReceiverDay(results, day, station, warn);
      if (base && own)
        found.push({ day, solution: own.solution, reference: base.solution, delays: relativeDelays(own, base) });
    }
  }
  if (found.every(({ delays }) => delays.length === 0)) {
    const cause = `no station shares a solved day and satellites with ${reference}`;
    throw new ZerodiffError("nothing-in-common", cause, { file: results.location });
  }
  for (const [station, [{ solution, reference: base }]] of sortedGroups(found, ({ solution }) => solution.station)) {
    const [a, b] = [solution.position, base.position];
    const lengthM = Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
    if (lengthM > MAX_BASELINE_M)
      warn("long-baseline", `${station} is ${Math.round(lengthM / 1000)} km from ${reference}`);
  }
  return found;
}

/**
 * The reference receiver's own delays: those of the day's network solution if there is one. Else zero on each band
 * (thesis eq. 6.5), with a band's tracking modes apart by what its solution shows over all satellites.
 */
async function referenceLevels(results: Results, { day, reference }: CalibrationDay, warn: Warn) {
  const source = await openResult(results, `${dayFolder(day)}network/${productName(day, "OSB.BIA")}`, warn);
  const known = biasOwners(source ? readBiasSinex(source).biases : [], dayStartS(day) + SECONDS_PER_DAY / 2);
  const station = reference.station.slice(0, 4);
  const delaysM = new Map(reference.codeDelays.map(({ satellite, code, delayM }) => [satellite + code, delayM]));
  const absolute = [...known.values()].some((owner) => owner.station === station);
  function levelM(owner: string, code: string): number {
    const network = known.get(`${station} ${owner}`) ?? known.get(`${station} ${owner[0]}`);
    if (network?.codes.includes(code)) return network.differenceNs(code, NO_SIGNAL) * M_PER_NS;
    const datums = reference.codeDelays.filter(
      (delay) => delay.datum && delay.satellite[0] === owner[0] && bandOf(delay.code) === bandOf(code),
    );
    const apartM = datums.map(({ satellite, delayM }) => (delaysM.get(satellite + code) ?? Number.NaN) - delayM);
    return median(apartM.filter(Number.isFinite)) || 0;
  }
  return { absolute, levelM };
}

/** The mean over the days, and a Bias-SINEX of all the receivers that is valid from the first day on. */
export async function calibrate(results: Results, daily: readonly CalibrationDay[], warn: Warn) {
  const { absolute, levelM } = await referenceLevels(results, daily[0], warn);
  const reference = daily[0].reference.station;
  const rows = daily.flatMap(({ solution, delays }) =>
    delays.map((delay) => ({ ...delay, station: solution.station })),
  );
  const means = sortedGroups(rows, ({ station, owner, first, code }) => [station, owner, first, code].join()).map(
    ([, days]) => {
      const values = days.map(({ valueM }) => valueM);
      const spreadM = mean(days.map((delay) => delay.spreadM));
      return {
        ...days[0],
        days: days.length,
        valueM: mean(values),
        stdM: days.length > 1 ? rms(values, mean(values)) : Number.NaN,
        spreadM,
      };
    },
  );

  const biases = new Map<string, Bias>();
  const span = { fromS: dayStartS(daily[0].day), untilS: Number.POSITIVE_INFINITY };
  const state = (station: string, satellite: string, code: string, valueM: number, sigmaM = 0) => {
    const row = { kind: "OSB" as const, satellite, vehicle: "", station, code, code2: "", ...span };
    const key = [station, satellite, code].join();
    if (!biases.has(key)) biases.set(key, { ...row, valueNs: valueM / M_PER_NS, sigmaNs: sigmaM / M_PER_NS });
  };
  for (const { satellite, code } of daily[0].reference.codeDelays) {
    const owner = delayOwner(satellite);
    state(reference, owner, code, levelM(owner, code));
  }
  // The commonest pairs first, in case some satellites led to another first code.
  for (const delay of means.toSorted((a, b) => b.satellites - a.satellites)) {
    const { station, owner, referenceCode, referenceFirst } = delay;
    state(station, owner, delay.first, levelM(owner, referenceFirst));
    state(
      station,
      owner,
      delay.code,
      levelM(owner, referenceCode) + delay.valueM,
      delay.spreadM / Math.sqrt(delay.satellites),
    );
  }
  const level = absolute ? "the network solution" : "convention: zero between its bands";
  const file: BiasFile = {
    agency: "ZDF",
    comments: [`Receiver code biases from TEC differences against ${reference}.`, `Its own are from ${level}.`],
    clockReferences: {},
    biases: sortedGroups(biases, ([key]) => key).map(([, [[, bias]]]) => bias),
  };
  const summary = means.map(({ station, owner, code, first, days, satellites, valueM, stdM, spreadM }) => ({
    station,
    signals: `${owner} ${code}-${first}`,
    days,
    satellites,
    delayM: valueM,
    stdM,
    spreadM,
  }));
  return { file, summary };
}
