import { pick } from "../base/columns.ts";
import type { SatelliteId } from "../base/signals.ts";
import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import { dataLines } from "./product/blocks.ts";
import { ascendingOrder, entryOf, ProductLines, parseCalendar, parseTimeScale } from "./product/reading.ts";
import type { Source } from "./source.ts";

export interface Orbex {
  agency: string;
  /** Four values per epoch, scalar first: the rotation from the Earth-fixed frame to the satellite's body. */
  satellites: { satellite: SatelliteId; timeS: Float64Array; quaternion: Float64Array }[];
}

const HASH = 35;
const MAX_RECORDS = 3_000_000;

/** Reads the attitude records of ORBEX 0.09 (Loyer et al. 2019). */
export function readOrbex(source: Source): Orbex {
  const lines = new ProductLines(source, "ORBEX", /^%=ORBEX/i);
  const tracks = new Map<SatelliteId, { timeS: number[]; quaternion: number[] }>();
  let agency = "";
  let scale: TimeScale = "GPS";
  let recordCount = 0;
  let timeS = Number.NaN;
  for (const block of dataLines(lines)) {
    if (block === "FILE/DESCRIPTION") {
      const [keyword, value = ""] = lines.words();
      if (keyword === "CREATED_BY") agency = value;
      else if (keyword === "TIME_SYSTEM") scale = parseTimeScale(lines, value);
      else if (keyword === "FRAME_TYPE" && value !== "ECEF") {
        throw lines.error("unsupported-product", `the attitude refers to the frame type ${value}, not ECEF`);
      }
    } else if (block !== "EPHEMERIS/DATA") continue;
    else if (lines.byte(0) !== 32) {
      timeS = lines.byte(0) === HASH ? parseCalendar(lines.words(2)) : Number.NaN;
      timeS += offsetToGpsS(scale, timeS);
    } else if (lines.word(1, 4) === "ATT") {
      lines.checkCount("attitude records", ++recordCount, MAX_RECORDS);
      const satellite = lines.satellite(5);
      const quaternion = readQuaternion(lines);
      const isUnit = quaternion.length === 4 && Math.abs(Math.hypot(...quaternion) - 1) < 1e-4;
      if (satellite && isUnit && !Number.isNaN(timeS)) {
        const track = entryOf(tracks, satellite, () => ({ timeS: [], quaternion: [] }));
        track.timeS.push(timeS);
        track.quaternion.push(...quaternion);
      } else lines.skip("the attitude has no satellite, epoch or unit quaternion");
    }
  }
  lines.finish(tracks.size);
  const satellites = [...tracks].map(([satellite, track]) => {
    const order = ascendingOrder(track.timeS);
    const quaternion = new Float64Array(4 * order.length).map(
      (_, at) => track.quaternion[4 * order[at >> 2] + (at & 3)],
    );
    return { satellite, timeS: pick(track.timeS, order), quaternion };
  });
  return { agency, satellites };
}

/** The values after column 23 are in free format. */
function readQuaternion(lines: ProductLines): number[] {
  const values: number[] = [];
  for (let at = 23; at < lines.length; at++) {
    const from = at;
    while (lines.byte(at) !== 32) at++;
    if (at > from) values.push(lines.number(from, at));
  }
  return values;
}
