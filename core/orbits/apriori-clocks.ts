import type { SatelliteId } from "../base/signals.ts";
import { median } from "../base/statistics.ts";
import type { Sp3 } from "../formats/sp3.ts";

/** Long enough to average out a clock's noise, and short enough that most such spans miss a reset. */
const RATE_SPAN_S = 3 * 3600;

const clockOf = ({ satellites }: Sp3, satellite: SatelliteId) =>
  satellites.find((other) => other.satellite === satellite)?.clockS ?? new Float64Array();

/** The file's own clock at other epochs; NaN in its gaps. */
export function interpolatedClockS(sp3: Sp3, satellite: SatelliteId, timeS: Float64Array): Float64Array {
  const [times, clockS] = [sp3.timeS, clockOf(sp3, satellite)];
  return timeS.map((time) => {
    const after = times.findIndex((other) => other >= time);
    if (after < 1 || times[after] === time) return times[after] === time ? clockS[after] : Number.NaN;
    const share = (time - times[after - 1]) / (times[after] - times[after - 1]);
    return clockS[after - 1] + share * (clockS[after] - clockS[after - 1]);
  });
}

/** The clock of the day before, continued from its last value at its median rate. NaN if it has under three hours. */
export function predictedClockS(sp3: Sp3, satellite: SatelliteId, timeS: Float64Array): Float64Array {
  const [times, clockS] = [sp3.timeS, clockOf(sp3, satellite)];
  const lag = Math.ceil(RATE_SPAN_S / sp3.intervalS);
  const rates = clockS.subarray(lag).map((value, i) => (value - clockS[i]) / (times[i + lag] - times[i]));
  const rate = median(rates.filter(Number.isFinite));
  const last = clockS.findLastIndex(Number.isFinite);
  return timeS.map((time) => clockS[last] + rate * (time - times[last]));
}
