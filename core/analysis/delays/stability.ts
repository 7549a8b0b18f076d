import { M_PER_NS } from "../../base/constants.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { mean, median } from "../../base/statistics.ts";
import { type Day, formatDay } from "../../base/time.ts";
import { groupBy } from "../group.ts";
import { type Results, readJson } from "../results.ts";
import { readBiasDays } from "../series/biases.ts";
import { changesBetween, type EquipmentNames, equipmentNames } from "../series/equipment.ts";
import { biasesKey, positionsKey, SERIES_INDEX, type SeriesIndex } from "../series/index.ts";
import { readPositions } from "../series/positions.ts";
import { findSteps, sampleSigma } from "../steps.ts";
import type { CalibrationDay } from "./calibration.ts";

/** Site records often date a change a day or two off. */
const NEAR_DAYS = 2;

/** Stations have four letters or more. */
const isSatellite = (owner: string) => owner.length === 3;

type Change = { day: Day; what: string };

/** A satellite's or a receiver's daily differential biases, and what was changed when. */
export interface BiasHistory {
  owner: string;
  values: { day: Day; signals: string; valueM: number }[];
  changes: Change[];
}

const equipmentChanges = (days: readonly (EquipmentNames & { day: Day })[], prefix = ""): Change[] =>
  days
    .slice(1)
    .flatMap((today, i) => changesBetween(days[i], today).map((what) => ({ day: today.day, what: prefix + what })));

/**
 * From the network solutions. Their datum is a zero mean over the day's satellites, which moves whenever one comes,
 * goes or steps; so each day is shifted to where most satellites keep their usual values.
 */
export async function networkHistories(results: Results): Promise<BiasHistory[]> {
  const index = await readJson<SeriesIndex>(results, SERIES_INDEX);
  if (!index?.biases.length) {
    throw new ZerodiffError("results-missing", "there is no bias series, which `zerodiff run` writes", {
      file: results.location,
    });
  }
  const histories = [];
  for (const { owner } of index.biases) {
    const days = readBiasDays((await results.get(biasesKey(owner))) ?? new Uint8Array());
    const station = index.stations.find((entry) => entry.station.slice(0, 4) === owner)?.station;
    const positions = station && (await results.get(positionsKey(station)));
    const vehicles = days
      .slice(1)
      .flatMap(({ day, vehicle }, i) =>
        vehicle === days[i].vehicle ? [] : { day, what: `vehicle ${days[i].vehicle} -> ${vehicle}` },
      );
    const values = days.flatMap(({ day, vehicle, valuesNs }) =>
      Object.entries(valuesNs).map(([signals, valueNs]) => ({ day, vehicle, signals, valueM: valueNs * M_PER_NS })),
    );
    histories.push({ owner, values, changes: positions ? equipmentChanges(readPositions(positions)) : vehicles });
  }

  const departures = histories
    .filter(({ owner }) => isSatellite(owner))
    .flatMap(({ values }) =>
      groupBy(values, ({ vehicle, signals }) => vehicle + signals).flatMap(([, own]) => {
        const usualM = median(own.map(({ valueM }) => valueM));
        return own.map(({ day, signals, valueM }) => ({ key: signals + day, valueM: valueM - usualM }));
      }),
    );
  const shiftsM = new Map(
    groupBy(departures, ({ key }) => key).map(([key, own]) => [key, median(own.map(({ valueM }) => valueM))]),
  );
  for (const history of histories) {
    for (const value of history.values)
      value.valueM += (isSatellite(history.owner) ? -1 : 1) * (shiftsM.get(value.signals + value.day) ?? 0);
  }
  return histories;
}

/** From TEC differences against a neighbour, whose changes count too (thesis figure 6.8). */
export function relativeHistories(daily: readonly CalibrationDay[]): BiasHistory[] {
  return groupBy(daily, ({ solution }) => solution.station).map(([owner, days]) => ({
    owner,
    values: days.flatMap(({ day, delays }) =>
      groupBy(delays, (delay) => `${delay.owner[0]} ${delay.first}-${delay.code}`).map(([signals, own]) => ({
        day,
        signals,
        valueM: -mean(own.map(({ valueM }) => valueM)),
      })),
    ),
    changes: [
      ...equipmentChanges(days.map(({ day, solution }) => ({ day, ...equipmentNames(solution.equipment) }))),
      ...equipmentChanges(
        days.map(({ day, reference }) => ({ day, ...equipmentNames(reference.equipment) })),
        `${days[0].reference.station} `,
      ),
    ],
  }));
}

/** Each series' scatter about its levels, its steps with the changes near them, and the changes that made no step. */
export function describeStability(histories: readonly BiasHistory[], minStepM: number) {
  const kindOf = (owner: string, signals: string) => `${signals} ${isSatellite(owner)}`;
  const sigmas = histories.flatMap(({ owner, values }) =>
    groupBy(values, ({ signals }) => kindOf(owner, signals)).map(([kind, days]) => ({
      kind,
      sigmaM: sampleSigma(
        days.map(({ valueM }) => valueM),
        minStepM,
      ),
    })),
  );
  const usualSigmaM = new Map(
    groupBy(
      sigmas.filter(({ sigmaM }) => sigmaM >= 0),
      ({ kind }) => kind,
    ).map(([kind, own]) => [kind, median(own.map(({ sigmaM }) => sigmaM))]),
  );
  const analysed = histories.flatMap(({ owner, values, changes }) =>
    groupBy(values, ({ signals }) => signals).map(([signals, days]) => {
      const valuesM = days.map(({ valueM }) => valueM);
      const found = findSteps(valuesM, minStepM, usualSigmaM.get(kindOf(owner, signals)));
      const edges = [0, ...found.map(({ index }) => index), days.length];
      const stretches = edges.slice(1).map((to, k) => valuesM.slice(edges[k], to));
      const squares = stretches.flatMap((stretch) => {
        const levelM = mean(stretch);
        return stretch.map((valueM) => (valueM - levelM) ** 2);
      });
      const stdM = Math.sqrt((mean(squares) * days.length) / (days.length - stretches.length));
      const steps = found.map(({ index, size, sigma }) => ({
        row: { owner, signals, date: formatDay(days[index].day), stepM: size, sigmaM: sigma },
        near: changes.filter(({ day }) => day > days[index - 1].day - NEAR_DAYS && day <= days[index].day + NEAR_DAYS),
      }));
      return { series: { owner, signals, days: days.length, meanM: mean(valuesM), stdM, steps: steps.length }, steps };
    }),
  );
  const steps = analysed.flatMap((one) => one.steps);
  const explained = new Set(steps.flatMap(({ near }) => near));
  return {
    details: analysed.map(({ series }) => series),
    summary: groupBy(analysed, ({ series }) => kindOf(series.owner, series.signals)).map(([, own]) => ({
      signals: own[0].series.signals,
      group: isSatellite(own[0].series.owner) ? "satellites" : "receivers",
      count: own.length,
      medianStdM: median(own.map(({ series }) => series.stdM).filter(Number.isFinite)),
      steps: own.flatMap((one) => one.steps).length,
    })),
    steps: steps.map(({ row, near }) => ({ ...row, change: near.map(({ what }) => what).join("; ") || "unexplained" })),
    changesWithoutStep: histories.flatMap(({ owner, changes }) =>
      changes
        .filter((change) => !explained.has(change))
        .map(({ day, what }) => ({ owner, date: formatDay(day), change: what })),
    ),
  };
}
