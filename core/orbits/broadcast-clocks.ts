import type { Warn } from "../base/diagnostics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { NavigationFile, NavigationRecord } from "../formats/navigation.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import { broadcastClockS, recordsBySatellite } from "../models/broadcast.ts";

const STEP_S = 300;
const REACH_S = SECONDS_PER_DAY / 2;
/** Successive records differ by decimetres, which closer knots would turn into a rough clock. */
const MIN_KNOT_SPACING_S = 3000;
/** Over this span, two records give a better rate than the coarsely quantised one that is broadcast. */
const MIN_SECANT_S = 3 * 3600;
const JUMP_S = 50e-9;
const RATE_TOLERANCE = 5e-12;

const ownClockS = (record: NavigationRecord) => broadcastClockS(record, record.timeS);

function agree(a: NavigationRecord, b: NavigationRecord): boolean {
  const middleS = (a.timeS + b.timeS) / 2;
  const limitS = JUMP_S + RATE_TOLERANCE * Math.abs(b.timeS - a.timeS);
  return Math.abs(broadcastClockS(a, middleS) - broadcastClockS(b, middleS)) <= limitS;
}

/** Runs of records that describe one unbroken clock. A lone record that its neighbours contradict is left out. */
function unbrokenRuns(records: NavigationRecord[]): NavigationRecord[][] {
  const isBacked = (i: number) => [records[i - 1], records[i + 1]].some((other) => other && agree(records[i], other));
  const backed = records.filter((_, i) => isBacked(i));
  const runs: NavigationRecord[][] = [];
  for (const record of backed.length > 0 ? backed : records) {
    const run = runs.at(-1);
    if (!run || !agree(run[run.length - 1], record)) runs.push([record]);
    else if (record.timeS - run[run.length - 1].timeS >= MIN_KNOT_SPACING_S) run.push(record);
  }
  return runs;
}

function clockOfRun(knots: NavigationRecord[], timeS: number): number {
  const after = knots.findIndex((knot) => knot.timeS > timeS);
  const near = after < 0 ? knots[knots.length - 1] : knots[after];
  const isFarEnough = (knot: NavigationRecord) => Math.abs(knot.timeS - near.timeS) >= MIN_SECANT_S;
  const far = after > 0 ? knots[after - 1] : after < 0 ? knots.findLast(isFarEnough) : knots.find(isFarEnough);
  if (!far) return broadcastClockS(near, timeS);
  return ownClockS(near) + ((ownClockS(far) - ownClockS(near)) * (timeS - near.timeS)) / (far.timeS - near.timeS);
}

/**
 * Stand-ins for precise clocks, for the whole day. They run straight from record to record and across gaps, since the
 * step at each change of record would look like a cycle slip.
 */
export function broadcastClocks(files: NavigationFile[], day: Day, warn: Warn): ClockFile {
  const startS = dayStartS(day);
  const timeS = Float64Array.from({ length: SECONDS_PER_DAY / STEP_S + 1 }, (_, i) => startS + i * STEP_S);
  const jumping: string[] = [];
  const satellites = [...recordsBySatellite(files, startS - REACH_S, startS + SECONDS_PER_DAY + REACH_S)].map(
    ([name, records]) => {
      const runs = unbrokenRuns(records);
      if (runs.length > 1) jumping.push(name);
      const clockS = timeS.map((time) => {
        const distances = runs.map((run) => Math.max(run[0].timeS - time, time - run[run.length - 1].timeS));
        return clockOfRun(runs[distances.indexOf(Math.min(...distances))], time);
      });
      return { name, timeS, clockS };
    },
  );
  if (jumping.length > 0) warn("broadcast-clock-jump", `The broadcast clock jumps for ${jumping.join(", ")}`);
  return { version: 3, agency: "BRD", satellites, receivers: [] };
}
