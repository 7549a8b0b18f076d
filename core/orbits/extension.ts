import { RAD_PER_MAS } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { rounded } from "../base/statistics.ts";
import { formatDay } from "../base/time.ts";
import type { Antex } from "../formats/antex.ts";
import { writeErp } from "../formats/erp.ts";
import { gzipped, productName } from "../formats/product-name.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import { type Sp3Satellite, writeSp3 } from "../formats/sp3.ts";
import { antennaFamily } from "./antennas/family.ts";
import { DayArcs, orbitFamily } from "./day-arcs.ts";
import { earthRotationFamily, estimatedRotation } from "./earth-rotation.ts";
import { estimatedOrbit } from "./estimated-orbit.ts";
import type { Estimate } from "./family.ts";
import { type OrbitModel, SP3_INTERVAL_S, sp3TimesS } from "./model.ts";
import { isMisfit, type Tracking, vouchedSpansS } from "./quality.ts";
import type { OrbitSolution, OrbitStatus, SatelliteOrbit } from "./solution.ts";
import { ORBIT_ARCS, packArcs } from "./two-day-arcs.ts";

interface Adjusted {
  /** In the order of the families. */
  estimates: Estimate[];
  clocks: ClockFile;
  satellites: Tracking[];
  warn: Warn;
}

function judgedOrbits(arcs: DayArcs, { estimates: [orbits, rotation], clocks, satellites }: Adjusted) {
  const { model } = arcs;
  const integrated = model.arcs.map((_, index) => arcs.integrate(index));
  const vouchedS = vouchedSpansS(integrated, clocks, model.day);
  return model.arcs.map(({ satellite, spanS }, index) => {
    const tracking = satellites.find((one) => one.satellite === satellite && one.links > 0);
    const [fromS, untilS] = vouchedS[index];
    return estimatedOrbit(
      model,
      index,
      integrated[index],
      { orbits, rotation },
      {
        fault: tracking ? (isMisfit(tracking, satellites) ? "misfit" : undefined) : "unobserved",
        spanS: [Math.max(fromS, spanS[0]), Math.min(untilS, spanS[1])],
      },
    );
  });
}

function warnOfFlags(orbits: SatelliteOrbit[], warn: Warn): void {
  const named = (...statuses: OrbitStatus[]) =>
    orbits
      .filter(({ status }) => statuses.includes(status))
      .map(({ satellite }) => satellite)
      .join(", ");
  if (named("weak", "unobserved"))
    warn("orbit-weak", `Few or no observations determine ${named("weak", "unobserved")}`);
  if (named("partial")) warn("orbit-manoeuvre", `The SP3 holds only part of the day for ${named("partial")}`);
  if (named("misfit")) warn("orbit-misfit", `The residuals are several times the usual for ${named("misfit")}`);
}

function sp3Record(
  { summary: { satellite }, positionM }: ReturnType<typeof estimatedOrbit>,
  clocks: ClockFile,
  timeS: Float64Array,
): Sp3Satellite {
  const series = clocks.satellites.find(({ name }) => name === satellite);
  const clockAt = new Map(Array.from(series?.timeS ?? [], (time, i) => [Math.round(time), series?.clockS[i]]));
  return {
    satellite,
    positionM,
    clockS: timeS.map((time) => clockAt.get(time) ?? Number.NaN),
    flags: new Uint8Array(timeS.length),
  };
}

function rotationSummary(
  row: ReturnType<typeof estimatedRotation>,
  { values }: Estimate,
): OrbitSolution["earthRotation"] {
  const entry = (key: keyof typeof row.sigmas, k: number, unit = RAD_PER_MAS) => ({
    value: rounded(row[key] / unit, 4),
    sigma: rounded(row.sigmas[key] / unit, 4),
    correction: rounded(values[k], 4),
  });
  return {
    xPoleMas: entry("xPoleRad", 0),
    yPoleMas: entry("yPoleRad", 1),
    xRateMasPerDay: entry("xRateRadPerDay", 2),
    yRateMasPerDay: entry("yRateRadPerDay", 3),
    lodMs: entry("lodS", 4, 1e-3),
  };
}

/** What `--estimate orbits` adds to the network adjustment: its parameter families, and the products made from them. */
export function createOrbitExtension(model: OrbitModel, options: { antex: Antex; antennas?: boolean }) {
  const { day } = model;
  const arcs = new DayArcs(model);
  const antennas = options.antennas ? antennaFamily(model, options.antex) : undefined;
  return {
    families: [orbitFamily(arcs), earthRotationFamily(arcs), ...(antennas ? [antennas.family] : [])],
    finish(adjusted: Adjusted): { files: { name: string; bytes: Uint8Array }[]; solution: OrbitSolution } {
      const [, rotation, antennaEstimate] = adjusted.estimates;
      const orbits = judgedOrbits(arcs, adjusted);
      const summaries = orbits.map(({ summary }) => summary);
      warnOfFlags(summaries, adjusted.warn);

      const row = estimatedRotation(model, rotation);
      const files = [
        {
          name: productName(day, "ERP.ERP"),
          bytes: gzipped(writeErp([row], "zerodiff network solution; UT1-UTC is the a priori value")),
        },
      ];
      const timeS = sp3TimesS(day);
      const satellites = orbits
        .filter(({ summary }) => summary.epochs > 0)
        .map((orbit) => sp3Record(orbit, adjusted.clocks, timeS));
      if (satellites.length > 0) {
        const head = {
          version: "d",
          frame: model.frame,
          agency: "ZDF",
          antennaModel: options.antex.model || undefined,
        };
        const bytes = gzipped(writeSp3({ ...head, intervalS: SP3_INTERVAL_S, timeS, satellites }));
        files.push({ name: productName(day, "ORB.SP3", SP3_INTERVAL_S), bytes });
      }
      files.push({ name: ORBIT_ARCS, bytes: packArcs(orbits.flatMap(({ ends }) => ends ?? [])) });
      const sound = summaries.filter(({ status }) => status === "good").map(({ satellite }) => satellite);
      const calibrated = antennas?.finish(antennaEstimate, sound);
      if (calibrated) files.push(calibrated.file);
      const solution = {
        date: formatDay(day),
        radiation: model.radiation,
        gravityField: model.tables.gravity.name,
        satellites: summaries,
        earthRotation: rotationSummary(row, rotation),
        antennas: calibrated?.summary,
      };
      return { files, solution };
    },
  };
}
