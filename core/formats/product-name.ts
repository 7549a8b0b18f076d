import { gzipSync } from "node:zlib";
import { type Day, toYearDay } from "../base/time.ts";

const UNITS_S = { D: 86_400, H: 3600, M: 60, S: 1 };

/** `30S`, `05M`, `01D`; `00U` (unspecified) for an interval that two digits and a unit cannot state. */
function samplingCode(intervalS: number): string {
  const unit = Object.entries(UNITS_S).find(([, unitS]) => intervalS % unitS === 0 && intervalS / unitS < 100);
  return unit && intervalS > 0 ? String(intervalS / unit[1]).padStart(2, "0") + unit[0] : "00U";
}

/**
 * The long IGS name of a day's product: `ZDF0MGXFIN_20160050000_01D_01D_SOL.SNX.gz` for the kind `SOL.SNX`.
 * `sampling` is in seconds, or a code such as `05M`. A station's own product carries its name before the kind.
 */
export function productName(day: Day, kind: string, sampling: number | string = "01D", station?: string): string {
  const { year, dayOfYear } = toYearDay(day);
  const start = `${year}${String(dayOfYear).padStart(3, "0")}0000`;
  const code = typeof sampling === "string" ? sampling : samplingCode(sampling);
  const site = station ? `${station.toUpperCase().replace(/[^A-Z0-9]/g, "X")}_` : "";
  return `ZDF0MGXFIN_${start}_01D_${code}_${site}${kind}.gz`;
}

/** gzip with no time stamp and no mark of the operating system. */
export function gzipped(bytes: Uint8Array, level = 6): Uint8Array {
  const packed = gzipSync(bytes, { level });
  packed[9] = 255;
  return packed;
}
