import type { Warn } from "../../base/diagnostics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { Sinex } from "../../formats/sinex/index.ts";
import type { CoreResult } from "../core.ts";
import { alignToFrame, framePoints } from "../frame.ts";
import type { InnerDatum } from "../inner-datum.ts";
import type { NetworkInput } from "../input.ts";
import { estimatesOrbits } from "../settings.ts";
import type { Helmert } from "../solution.ts";
import type { StationResult } from "../station-result.ts";

export interface Coordinates {
  positionsM: Vec3[];
  /** 3n × 3n. */
  covarianceM2: Float64Array;
  datum: string;
  helmert?: Helmert;
}

const TRANSLATIONS: Partial<Record<InnerDatum["source"], string>> = {
  own: ", with the stations drawn toward their own solutions, and no net translation against them",
  clocks: ", with the translation steadied by the stability of the satellite clocks",
};

/** The coordinates of all stations, aligned to the supplied frame if there is one. */
export function datumCoordinates(
  { frame, day, products, settings }: NetworkInput,
  core: CoreResult,
  stations: readonly StationResult[],
  warn: Warn,
): Coordinates {
  const named = stations.map(({ summary: { station }, positionM }) => ({ station, positionM }));
  const covarianceM2 = fullCovariance(core, stations);
  const points = framePoints(frame, day, named);
  if (points.length === 0 || (core.datum && core.datum !== "frame")) {
    if (frame)
      warn(
        "network-frame-unused",
        `the frame of ${frame.agency} has ${points.length} of the ${stations.length} stations`,
      );
    const name = products.orbits[0].frame;
    const held = `The frame of the held orbits${name && name !== "UNDEF" ? ` (${name})` : ""}`;
    const datum = estimatesOrbits(settings)
      ? "The origin comes from the orbit dynamics, and the orientation from the a priori pole and orbits."
      : `${held}${TRANSLATIONS[core.datum ?? "none"] ?? ""}.`;
    return { positionsM: named.map(({ positionM }) => positionM), covarianceM2, datum };
  }

  const aligned = alignToFrame(named, covarianceM2, points);
  const used = aligned.helmert.stations.filter(({ accepted }) => accepted);
  for (const { station, residualEnuM } of aligned.helmert.stations.filter(({ accepted }) => !accepted)) {
    const text = residualEnuM.map((valueM) => (1000 * valueM).toFixed(0)).join(" / ");
    warn("network-frame-outlier", `${station} lies ${text} mm east / north / up of the frame`);
  }
  return { ...aligned, datum: `No net translation or rotation against ${used.length} stations of the supplied frame.` };
}

/** A station outside the joint adjustment has only its own block. */
function fullCovariance({ covarianceM2, covarianceOf }: CoreResult, stations: readonly StationResult[]): Float64Array {
  const [n, m] = [3 * stations.length, 3 * covarianceOf.length];
  const inCore = stations.map(({ summary }) => covarianceOf.indexOf(summary.station));
  const full = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [a, b] = [Math.floor(i / 3), Math.floor(j / 3)];
      if (inCore[a] >= 0 && inCore[b] >= 0)
        full[i * n + j] = covarianceM2[(3 * inCore[a] + (i % 3)) * m + 3 * inCore[b] + (j % 3)];
      else if (a === b) full[i * n + j] = stations[a].covarianceM2[3 * (i % 3) + (j % 3)];
    }
  }
  return full;
}

export function ownCovariance({ positionsM, covarianceM2 }: Coordinates, station: number): number[][] {
  const n = 3 * positionsM.length;
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => covarianceM2[(3 * station + i) * n + 3 * station + j]));
}

export function sinexSites(
  day: Day,
  stations: readonly StationResult[],
  all: Coordinates,
): Pick<Sinex, "coordinates" | "equipment"> {
  const span = { fromS: dayStartS(day), untilS: dayStartS(day) + SECONDS_PER_DAY };
  return {
    coordinates: stations.map(({ summary: { station }, domes }, index) => {
      const [x, y, z] = ownCovariance(all, index).map((row, axis) => Math.sqrt(row[axis]));
      const epochS = span.fromS + SECONDS_PER_DAY / 2;
      return { station, domes, solution: 1, ...span, epochS, positionM: all.positionsM[index], sigmaM: [x, y, z] };
    }),
    equipment: stations.map(({ summary: { station }, domes, equipment }) => ({
      ...equipment,
      station,
      domes,
      ...span,
    })),
  };
}
