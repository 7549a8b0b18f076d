import { median } from "../../base/statistics.ts";
import { passSpans, type StationTable } from "../station-table.ts";

/** Beyond any ionosphere, multipath and error of the a priori position. */
const GROSS_CODE_M = 200;
const MIN_PASS_S = 600;
/** The test for a step needs three other changes to compare with. */
const MIN_PASS_EPOCHS = 5;
/** At coarse intervals that many epochs would be hours; a pass of this length stays. */
const ALWAYS_ENOUGH_S = 1800;

/** Excludes codes so far off that they would spoil the first adjustment. A link's first code also sets its time. */
export function excludeGrossCodes({ channels, links, observations }: StationTable): void {
  const { channel, pass, residualM, excluded } = observations;
  const samples = channels.map((): number[] => []);
  const stride = Math.ceil(links.epoch.length / 5000) | 1;
  for (let link = 0; link < links.epoch.length; link += stride) {
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      if (pass[o] < 0) samples[channel[o]].push(residualM[o]);
    }
  }
  const usualM = Float64Array.from(samples, (values) => (values.length > 0 ? median(values) : 0));
  for (let link = 0; link < links.epoch.length; link++) {
    const [start, end] = [links.observationStart[link], links.observationStart[link + 1]];
    for (let o = start; o < end; o++) {
      if (pass[o] >= 0 || Math.abs(residualM[o] - usualM[channel[o]]) < GROSS_CODE_M) continue;
      excluded.fill(1, o, o === start ? end : o + 1);
    }
  }
}

/** A short pass adds an unknown and next to no information, and its slips cannot be told from noise. */
export function excludeShortPasses(table: StationTable): void {
  const { secondOfDay } = table.epochs;
  const { pass, excluded } = table.observations;
  const { first, last } = passSpans(table);
  const minimumS = Math.min(MIN_PASS_S, (secondOfDay[secondOfDay.length - 1] - secondOfDay[0]) / 10);
  const minimumEpochs = Math.max(
    2,
    Math.min(MIN_PASS_EPOCHS, secondOfDay.length / 4, 1 + ALWAYS_ENOUGH_S / table.intervalS),
  );
  const short = Uint8Array.from(first, (epoch, index) =>
    Number(last[index] - epoch + 1 < minimumEpochs || secondOfDay[last[index]] - secondOfDay[epoch] < minimumS - 1),
  );
  for (let o = 0; o < pass.length; o++) if (pass[o] >= 0 && short[pass[o]]) excluded[o] = 1;
}
