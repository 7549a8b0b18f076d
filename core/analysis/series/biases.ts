import { isPhase } from "../../base/signals.ts";
import { mean, median } from "../../base/statistics.ts";
import { type Day, dayStartS, formatDay, parseDay, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Bias } from "../../formats/bias-sinex.ts";
import { biasOwners, firstCode } from "../bias-differences.ts";
import { sortedGroups } from "../group.ts";
import { numberOf, readCsv, writeCsv } from "../table.ts";

const WEAK_NS = 2;
const WEAK_MEDIANS = 5;

/** One day of a satellite's or a receiver's differential code biases. */
export interface BiasDay {
  day: Day;
  /** "" for a receiver. */
  vehicle: string;
  /** By names such as `G C1C-C2W`. */
  valuesNs: Record<string, number>;
}

/** A day's code biases, without those that it hardly determined: of a satellite that barely rose, say. */
export function determinedCodeBiases(biases: readonly Bias[]): Bias[] {
  const codes = biases.filter(({ code }) => !isPhase(code));
  const limitNs = Math.max(WEAK_NS, WEAK_MEDIANS * median(codes.map(({ sigmaNs }) => sigmaNs)));
  return codes.filter(({ sigmaNs }) => sigmaNs <= limitNs);
}

/** By satellite or four-letter station code. A receiver's GLONASS biases are the mean over the satellites. */
export function biasesByOwner(biases: readonly Bias[], day: Day): Map<string, BiasDay> {
  const owners = biasOwners(biases, dayStartS(day) + SECONDS_PER_DAY / 2).values();
  const vehicles = new Map(biases.filter(({ station }) => !station).map((row) => [row.satellite, row.vehicle]));
  return new Map(
    sortedGroups(owners, ({ station, satellite }) => station || satellite).map(([name, parts]) => {
      const differences = parts.flatMap(({ system, codes, differenceNs }) => {
        const first = firstCode(system, codes) as string;
        const others = codes.filter((code) => code !== first);
        return others.map((code) => ({ signals: `${system} ${first}-${code}`, valueNs: differenceNs(first, code) }));
      });
      const means = sortedGroups(differences, ({ signals }) => signals).map(([signals, own]) => [
        signals,
        mean(own.map(({ valueNs }) => valueNs)),
      ]);
      return [name, { day, vehicle: vehicles.get(name) ?? "", valuesNs: Object.fromEntries(means) }];
    }),
  );
}

export function readBiasDays(bytes: Uint8Array): BiasDay[] {
  return readCsv(bytes).map(({ date, vehicle, ...cells }) => ({
    day: parseDay(date) as Day,
    vehicle,
    valuesNs: Object.fromEntries(
      Object.entries(cells).flatMap(([name, cell]) => (cell ? [[name, numberOf(cell)]] : [])),
    ),
  }));
}

export function writeBiasDays(series: readonly BiasDay[]): Uint8Array {
  const names = [...new Set(series.flatMap(({ valuesNs }) => Object.keys(valuesNs)))].sort();
  const rows = series.map(({ day, vehicle, valuesNs }) => ({ date: formatDay(day), vehicle, ...valuesNs }));
  return writeCsv(rows, ["date", "vehicle", ...names]);
}
