import { fromEnu, localFrame, toGeodetic } from "../base/geodetic.ts";
import { type GpsSeconds, SECONDS_PER_DAY } from "../base/time.ts";
import { add, scale, type Vec3 } from "../base/vector.ts";
import type { Sinex, SiteCoordinates } from "../formats/sinex/index.ts";

const SECONDS_PER_YEAR = 365.25 * SECONDS_PER_DAY;

/**
 * A station's place in a frame at a time: the solution that holds then, or else the nearest, moved by its velocity
 * and its post-seismic terms (Altamimi et al. 2016, eq. 3 and 4). Undefined when the frame lacks the station.
 */
export function framePositionM(
  frame: Pick<Sinex, "coordinates" | "postSeismic">,
  station: string,
  timeS: GpsSeconds,
): Vec3 | undefined {
  const isOwn = (row: { station: string }) => row.station.slice(0, 4) === station.slice(0, 4);
  const outsideS = ({ fromS, untilS }: SiteCoordinates) => Math.max(0, fromS - timeS, timeS - untilS);
  const [site] = frame.coordinates.filter(isOwn).sort((a, b) => outsideS(a) - outsideS(b) || b.solution - a.solution);
  if (!site) return undefined;
  const enuM = { east: 0, north: 0, up: 0 };
  for (const { quakeS, axis, kind, amplitudeM, relaxationYears } of frame.postSeismic.filter(isOwn)) {
    const age = Math.max(0, timeS - quakeS) / SECONDS_PER_YEAR / relaxationYears;
    enuM[axis] += amplitudeM * (kind === "log" ? Math.log1p(age) : -Math.expm1(-age));
  }
  const driftM = site.velocityMPerYear && scale(site.velocityMPerYear, (timeS - site.epochS) / SECONDS_PER_YEAR);
  const slipM = fromEnu(localFrame(toGeodetic(site.positionM)), [enuM.east, enuM.north, enuM.up]);
  return add(add(site.positionM, driftM ?? [0, 0, 0]), slipM);
}
