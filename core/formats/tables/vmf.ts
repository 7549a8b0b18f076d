import type { GpsSeconds } from "../../base/time.ts";
import { offsetToGpsS } from "../../base/time-scales.ts";
import { ProductLines, parseCalendar, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";
import { appendNumbers, type GlobalGrid, toGlobalGrid } from "./grid.ts";

/** One epoch. A node holds the hydrostatic and wet coefficient `a`, then the two zenith delays in metres. */
export interface VmfGrid extends GlobalGrid {
  kind: "VMF1" | "VMF3";
  timeS: GpsSeconds;
}

/** The ellipsoidal heights of the nodes of a VMF grid, in the order of `GlobalGrid`. */
export interface Orography {
  rows: number;
  columns: number;
  heightM: Float32Array;
}

/** `VMFG_YYYYMMDD.Hhh`, `VMF3_YYYYMMDD.Hhh`, or `V3GR_YYYYMMDD.Hhh` without its gradients. */
export function readVmfGrid(source: Source): VmfGrid {
  const lines = new ProductLines(source, "VMF grid", /^!\s*Version/i);
  const header = new Map<string, string[]>();
  const records: number[] = [];
  while (lines.nextFilled()) {
    if (lines.byte(0) === "!".charCodeAt(0)) {
      const [label, ...words] = lines.words(1);
      header.set(label, words);
    } else appendNumbers(lines, 6, records);
  }
  const types = header.get("DATA_TYPES:")?.join(" ") ?? "";
  const kind = /^(VMF1|VMF3|V3GR)\b.*\(LAT LON AH AW ZHD ZWD/.exec(types)?.[1];
  if (!kind) throw lines.wrongFormat(`its data types are "${types}"`);
  const utcS = parseCalendar(header.get("EPOCH:") ?? []);
  if (Number.isNaN(utcS)) throw lines.error("malformed-record", "the header states no epoch");
  if (parseDecimal(header.get("SCALE_FACTOR:")?.[0] ?? "1") !== 1) throw lines.wrongFormat("its values are scaled");
  return {
    ...toGlobalGrid(lines, records, 4, "latitude"),
    kind: kind === "VMF1" ? "VMF1" : "VMF3",
    timeS: utcS + offsetToGpsS("UTC", utcS),
  };
}

/**
 * `orography_ell` starts with its extent and steps, and repeats each row's first node at 360°. `orography_ell_5x5` and
 * `orography_ell_1x1` are bare lists for grids of square cells.
 */
export function readOrography(source: Source): Orography {
  const lines = new ProductLines(source, "VMF orography", /^[-+\d\s.]+$/);
  const extent = lines.words().length === 6 ? lines.words().map(parseDecimal) : undefined;
  const heightsM: number[] = [];
  if (!extent) appendNumbers(lines, lines.words().length, heightsM);
  while (lines.nextFilled()) appendNumbers(lines, lines.words().length, heightsM);

  const rows = extent ? 1 + (extent[0] - extent[1]) / extent[4] : Math.sqrt(heightsM.length / 2);
  const columns = extent ? 360 / extent[5] : 2 * rows;
  const perRow = extent ? 1 + (extent[3] - extent[2]) / extent[5] : columns;
  if (!Number.isInteger(rows) || rows * perRow !== heightsM.length) {
    throw lines.error("malformed-record", `its ${heightsM.length} heights do not fill a grid`);
  }
  return { rows, columns, heightM: Float32Array.from(heightsM.filter((_, i) => i % perRow < columns)) };
}
