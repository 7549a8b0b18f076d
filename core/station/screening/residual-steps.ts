import { select } from "../../base/statistics.ts";
import type { Estimate } from "../adjustment/estimate.ts";
import type { StationTable } from "../station-table.ts";
import { SmoothSeries } from "./steps.ts";

/** Below the 10.7 cm that one cycle on both L1 and L2 leaves in the range. */
const RANGE_FLOOR_M = 0.06;

/**
 * Finds the slips that show only against the other satellites: steps in a link's ionosphere-free residual. The
 * ionosphere plays no part in this test, however active it is. Splits their passes, and returns the steps' sizes.
 */
export function splitAtResidualSteps(estimate: Estimate): number[] {
  const { table } = estimate.design;
  const { links, epochs } = table;
  const { misfitM, previous } = rangeMisfits(estimate);

  // A slip drags the epoch's clock along, and so shows in every link: take off what they share.
  const changesM = new Float64Array(table.satellites.length);
  let commonM = 0;
  const levelledM = new Float64Array(misfitM.length);
  for (let epoch = 0; epoch < epochs.secondOfDay.length; epoch++) {
    let count = 0;
    for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
      const before = previous[link];
      if (before >= 0 && links.epoch[before] === epoch - 1) changesM[count++] = misfitM[link] - misfitM[before];
    }
    if (count >= 3) commonM += select(changesM, count, count >> 1);
    for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
      levelledM[link] = misfitM[link] - commonM;
    }
  }

  const series = table.satellites.map(() => new SmoothSeries(epochs.secondOfDay.length));
  for (let link = 0; link < misfitM.length; link++) {
    if (Number.isNaN(misfitM[link])) continue;
    series[links.satellite[link]].push(
      link,
      epochs.secondOfDay[links.epoch[link]],
      levelledM[link],
      previous[link] < 0,
    );
  }
  const steps: { link: number; sizeM: number }[] = [];
  const largestM = new Float64Array(epochs.secondOfDay.length);
  for (const one of series) {
    for (let at = 1; at < one.count; at++) {
      const link = one.source[at];
      const sizeM = one.stepM(at, RANGE_FLOOR_M + 3 * links.productSigmaM[link]);
      if (sizeM === 0) continue;
      steps.push({ link, sizeM });
      largestM[links.epoch[link]] = Math.max(largestM[links.epoch[link]], sizeM);
    }
  }
  // It drags a kinematic position along too, which no median removes: much smaller steps wait for the next round.
  const slips = steps.filter(({ link, sizeM }) => sizeM > 0.2 * largestM[links.epoch[link]]);
  splitPasses(
    table,
    slips.map(({ link }) => link),
  );
  return slips.map(({ sizeM }) => sizeM);
}

/** The ionosphere-free residual of each link's datum phases, and the earlier link whose passes it continues. */
function rangeMisfits({ design, reducedM }: Estimate) {
  const { links, observations, passes, channels } = design.table;
  const { channel, pass, excluded } = observations;
  const misfitM = new Float64Array(links.epoch.length).fill(Number.NaN);
  const previous = new Int32Array(links.epoch.length).fill(-1);
  const lastOfPass = new Int32Array(passes.length).fill(-1);
  for (let link = 0; link < misfitM.length; link++) {
    const end = links.observationStart[link + 1];
    let o = links.observationStart[link];
    while (o < end && pass[o] < 0) o++;
    if (o === end || excluded[o] || !channels[channel[o]].datum) continue;
    const delay = channels[channel[o]].ionosphereMPerTecu;
    if (delay === 0) misfitM[link] = reducedM[o];
    else if (o + 1 < end && !excluded[o + 1] && channels[channel[o + 1]].datum) {
      misfitM[link] =
        reducedM[o] - (delay * (reducedM[o + 1] - reducedM[o])) / (channels[channel[o + 1]].ionosphereMPerTecu - delay);
    } else continue;
    previous[link] = lastOfPass[pass[o]];
    lastOfPass[pass[o]] = link;
  }
  return { misfitM, previous };
}

/** Gives every phase of these links' satellites a new ambiguity from that link on. */
function splitPasses({ links, observations, passes, channels }: StationTable, slips: readonly number[]): void {
  if (slips.length === 0) return;
  const slipped = new Set(slips);
  const current = Int32Array.from(passes.keys());
  const started = new Uint8Array(passes.length);
  const pending = new Uint8Array(passes.length);
  for (let link = 0; link < links.epoch.length; link++) {
    if (slipped.has(link)) {
      for (let pass = 0; pass < started.length; pass++) {
        if (channels[passes[pass].channel].satellite === links.satellite[link]) pending[pass] = started[pass];
      }
    }
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      const pass = observations.pass[o];
      if (pass < 0) continue;
      if (pending[pass]) current[pass] = passes.push({ ...passes[pass] }) - 1;
      pending[pass] = 0;
      started[pass] = 1;
      observations.pass[o] = current[pass];
    }
  }
}
