import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { SatelliteId } from "../base/signals.ts";
import { median, robustSigma } from "../base/statistics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { ClockFile, ClockSeries } from "../formats/rinex-clock.ts";
import type { Sp3 } from "../formats/sp3.ts";
import { intervalIndex } from "./interval-index.ts";
import { LinearClock } from "./linear-clock.ts";

interface Nodes {
  satellite: SatelliteId;
  secondOfDay: Float64Array;
  clockS: Float64Array;
  /** Per interval between nodes. */
  usable: Uint8Array;
  stepS: number;
}

const SP3_CLOCK_EVENT = 2;
/** Roughness is a median, for which this many samples are plenty. */
const ROUGHNESS_SAMPLES = 96;
/** For a clock with too few nodes to tell: a caesium clock, the roughest kind in orbit. */
const DEFAULT_ROUGHNESS_M_PER_SQRT_S = 0.003;
const JUMP_SIGMAS = 20;
const MIN_JUMP_M = 1;

/** Finds each clock's gaps, jumps and roughness. Other days' clocks are never used. */
export function createClockTracks(
  clocks: ClockFile | Sp3,
  day: Day,
): { intervalS: number; tracks: Map<SatelliteId, LinearClock> } {
  const all = (
    "timeS" in clocks
      ? clocks.satellites.map((s) =>
          nodesOf(s.satellite, clocks.timeS, s.clockS, day, { flags: s.flags, stepS: clocks.intervalS }),
        )
      : nodesOfSeries(clocks.satellites, day)
  ).filter((nodes) => nodes.secondOfDay.length > 1);
  const steps = all.map((nodes) => nodes.stepS).sort((a, b) => a - b);
  const intervalS = steps.at(steps.length >> 1) ?? ("timeS" in clocks ? clocks.intervalS : Number.NaN);

  // The wander of the reference clock is in every satellite. A receiver clock absorbs it, so it is no error.
  const strideS = intervalS * Math.ceil(SECONDS_PER_DAY / ROUGHNESS_SAMPLES / intervalS);
  const sampleS = Array.from({ length: SECONDS_PER_DAY / strideS }, (_, i) => i * strideS);
  const bends = all.map((nodes) => sampleS.map((timeS) => bendM(nodes, timeS)));
  const commonM = sampleS.map((_, i) => {
    const values = bends.map((bend) => bend[i]).filter(Number.isFinite);
    return values.length >= 5 ? median(values) : 0;
  });

  const tracks = new Map<SatelliteId, LinearClock>();
  for (const [index, nodes] of all.entries()) {
    const ownM = bends[index].map((bend, i) => bend - commonM[i]).filter(Number.isFinite);
    const bendSigmaM =
      ownM.length >= 5 ? robustSigma(ownM) : DEFAULT_ROUGHNESS_M_PER_SQRT_S * Math.sqrt(nodes.stepS / 2);
    breakAtJumps(nodes, Math.max(MIN_JUMP_M, JUMP_SIGMAS * bendSigmaM) / SPEED_OF_LIGHT_M_S);
    tracks.set(nodes.satellite, new LinearClock(nodes.secondOfDay, nodes.clockS, nodes.usable, bendSigmaM));
  }
  return { intervalS, tracks };
}

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array) => Buffer.from(buffer, byteOffset, byteLength);

/** Most clocks of a file have the same epochs, and can share the work on them. */
function nodesOfSeries(series: readonly ClockSeries[], day: Day): Nodes[] {
  let whole: { timeS: Float64Array; nodes: Nodes } | undefined;
  return series.map(({ name, timeS, clockS }) => {
    if (whole && bytesOf(timeS).equals(bytesOf(whole.timeS)) && !clockS.includes(Number.NaN)) {
      return { ...whole.nodes, satellite: name, clockS, usable: whole.nodes.usable.slice() };
    }
    const nodes = nodesOf(name, timeS, clockS, day);
    if (nodes.secondOfDay.length === timeS.length) whole = { timeS, nodes };
    return nodes;
  });
}

function nodesOf(
  satellite: SatelliteId,
  timeS: Float64Array,
  values: Float64Array,
  day: Day,
  sp3?: { flags: Uint8Array; stepS: number },
) {
  const startS = dayStartS(day);
  const secondOfDay = new Float64Array(timeS.length);
  const clockS = new Float64Array(timeS.length);
  const usable = new Uint8Array(timeS.length);
  let count = 0;
  for (let i = 0; i < timeS.length; i++) {
    const second = timeS[i] - startS;
    if (Number.isNaN(values[i]) || second < 0 || second > SECONDS_PER_DAY) continue;
    if (count > 0) usable[count - 1] = sp3 && sp3.flags[i] & SP3_CLOCK_EVENT ? 0 : 1;
    secondOfDay[count] = second;
    clockS[count++] = values[i];
  }
  // Some centres give a few satellites at a coarser step than the rest.
  const sampledSteps: number[] = [];
  for (let i = 1; i < count; i += 1 + (count >> 5)) sampledSteps.push(secondOfDay[i] - secondOfDay[i - 1]);
  const stepS = sp3?.stepS ?? sampledSteps.sort((a, b) => a - b)[sampledSteps.length >> 2];
  for (let i = 0; i < count - 1; i++) if (secondOfDay[i + 1] - secondOfDay[i] > 1.5 * stepS) usable[i] = 0;
  return { satellite, secondOfDay: secondOfDay.subarray(0, count), clockS, usable, stepS } satisfies Nodes;
}

/** How far the node at or before a time lies from the line through its neighbours. */
function bendM({ secondOfDay, clockS, usable }: Nodes, timeS: number): number {
  const i = intervalIndex(secondOfDay, timeS);
  if (i < 1 || !usable[i - 1] || !usable[i] || timeS >= secondOfDay[i + 1]) return Number.NaN;
  return (clockS[i] - (clockS[i - 1] + clockS[i + 1]) / 2) * SPEED_OF_LIGHT_M_S;
}

/** A jump is an interval whose change agrees with neither neighbour's. */
function breakAtJumps({ secondOfDay, clockS, usable }: Nodes, limitS: number): void {
  const last = secondOfDay.length - 2;
  const rate = (i: number) => (clockS[i + 1] - clockS[i]) / (secondOfDay[i + 1] - secondOfDay[i]);
  if (last < 2) return;
  // At either end, the next interval but one stands in for the missing neighbour.
  for (let i = 0, before = rate(2); i <= last; i++) {
    const stepS = secondOfDay[i + 1] - secondOfDay[i];
    const own = (clockS[i + 1] - clockS[i]) / stepS;
    if (Math.abs(own - before) * stepS > limitS && Math.abs(own - rate(i < last ? i + 1 : last - 2)) * stepS > limitS) {
      usable[i] = 0;
    }
    before = own;
  }
}
