import { isPhase } from "../../base/signals.ts";
import { median } from "../../base/statistics.ts";
import { formatTime } from "../../base/time.ts";
import { type Epoch, satelliteOfKey } from "../observations/epoch.ts";
import { EpochChoice } from "../observations/epoch-choice.ts";
import { SLIP_RECORDS } from "../observations/epoch-line.ts";
import type { Layout } from "../observations/layout.ts";
import { offsetOf, warnOfOrder } from "../observations/read.ts";
import { Scan } from "../observations/scan.ts";
import { SLIP } from "../observations/types.ts";
import type { Source } from "../source.ts";
import { bySystem, type Facts, timeOf } from "./contents.ts";

/** The epochs of observations in the file's order, each time once. Both listings stream, whatever the file's size. */
function* distinctEpochs(scan: Scan, { warn }: Source): Generator<Epoch> {
  const choice = new EpochChoice({});
  const seen = new Set<number>();
  let originS: number | undefined;
  for (const epoch of scan.epochs()) {
    if (epoch.flag === SLIP_RECORDS) continue;
    originS ??= epoch.wholeS;
    const offsetS = offsetOf(epoch, originS);
    choice.offer(offsetS);
    if (seen.has(offsetS)) continue;
    seen.add(offsetS);
    yield epoch;
  }
  warnOfOrder(choice, warn);
}

/** One row per value. `lli` is the digit in the file, and 0 for a blank. */
export function* listObservations(stored: Source): Generator<string> {
  let text = "time,satellite,code,value,lli\n";
  for (const epoch of distinctEpochs(new Scan(stored), stored)) {
    const time = formatTime(epoch.wholeS, epoch.second);
    for (let record = 0; record < epoch.count; record++) {
      const start = `${time},${satelliteOfKey(epoch.keys[record])},`;
      epoch.layouts[record].codes.forEach((code, slot) => {
        const at = epoch.starts[record] + slot;
        const value = epoch.values[at];
        if (Number.isNaN(value)) return;
        // A scale factor gives more than three decimals.
        const digits = Math.round(value * 1000) / 1000 === value ? value.toFixed(3) : String(value);
        text += `${start}${code},${digits},${epoch.lli[at]}\n`;
      });
    }
    yield text;
    text = "";
  }
}

interface SignalCount {
  system: string;
  code: string;
  values: number;
  slips: number;
}

class SignalCounts {
  readonly satellites = new Set<number>();
  readonly signals = new Map<string, SignalCount>();
  private readonly byLayout = new WeakMap<Layout, SignalCount[]>();

  add({ count, keys, layouts, starts, values, lli }: Epoch): void {
    for (let record = 0; record < count; record++) {
      this.satellites.add(keys[record]);
      const signals = this.byLayout.get(layouts[record]) ?? this.register(keys[record], layouts[record]);
      for (let slot = 0, at = starts[record]; slot < signals.length; slot++, at++) {
        if (Number.isNaN(values[at])) continue;
        signals[slot].values++;
        if (lli[at] & SLIP && isPhase(signals[slot].code)) signals[slot].slips++;
      }
    }
  }

  private register(key: number, layout: Layout): SignalCount[] {
    const [system] = satelliteOfKey(key);
    const signals = layout.codes.map((code) => {
      const signal = this.signals.get(system + code) ?? { system, code, values: 0, slips: 0 };
      this.signals.set(system + code, signal);
      return signal;
    });
    this.byLayout.set(layout, signals);
    return signals;
  }
}

export function summariseObservations(stored: Source): Facts {
  const scan = new Scan(stored);
  const { compactVersion, timeScale } = scan.header;
  const counts = new SignalCounts();
  const tags: number[] = [];
  for (const epoch of distinctEpochs(scan, stored)) {
    tags.push(epoch.wholeS + epoch.second);
    counts.add(epoch);
  }
  const timeS = Float64Array.from(tags).sort();
  const stepsS = timeS.subarray(1).map((tagS, before) => tagS - timeS[before]);
  const intervalS = stepsS.length > 0 ? Math.round(median(stepsS) * 1000) / 1000 : undefined;
  const { summary } = scan;
  if (summary.equipment[0].antenna === "") stored.warn("observation-header", "the header names no antenna");
  if (stepsS.length >= 10 && Math.abs((summary.intervalS ?? Number.NaN) - (intervalS ?? 0)) > 0.01) {
    stored.warn("observation-header", `INTERVAL is ${summary.intervalS} s, and the epochs are ${intervalS} s apart`);
  }
  return {
    version: summary.version.toFixed(2),
    compactVersion: compactVersion?.toFixed(1),
    marker: summary.markerName,
    markerNumber: summary.markerNumber,
    approximatePositionM: summary.approximatePositionM,
    timeSystem: timeScale,
    epochs: timeS.length,
    first: timeOf(timeS[0]),
    last: timeOf(timeS[timeS.length - 1]),
    intervalS,
    gaps: stepsS.filter((stepS) => stepS > 1.5 * (intervalS ?? 0)).length,
    satellites: bySystem(Array.from(counts.satellites, satelliteOfKey)),
    glonassChannels: Object.keys(summary.glonassChannels).length,
    equipment: summary.equipment.map(({ fromS, ...rest }) => ({ from: timeOf(Math.max(fromS, timeS[0])), ...rest })),
    signals: [...counts.signals.values()]
      .filter(({ values }) => values > 0)
      .sort((a, b) => a.system.localeCompare(b.system)),
  };
}
