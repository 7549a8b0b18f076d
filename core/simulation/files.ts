import type { Day } from "../base/time.ts";
import { gzipped, productName } from "../formats/product-name.ts";
import { AGENCY } from "./sky.ts";

export interface SimulatedFile {
  /** Under `archive/` or `truth/`. */
  path: string;
  bytes: Uint8Array;
}

/** The fastest level: a simulated archive is written more often than it is kept. */
export const packed = (bytes: Uint8Array): Uint8Array => gzipped(bytes, 1);

/** `SIM0MGXFIN_20240610000_01D_05M_ORB.SP3.gz` */
export const simulatedName = (day: Day, kind: string, sampling?: number | string): string =>
  AGENCY + productName(day, kind, sampling).slice(3);

/** `S00100SIM_R_20240610000_01D_05M_MO.crx.gz` */
export const stationFileName = (station: string, day: Day, kind: string, sampling?: number): string =>
  `${station}00${AGENCY}_R${productName(day, kind, sampling).slice(10)}`;

export const csv = (header: string, rows: readonly (string | number)[][]): Uint8Array =>
  Buffer.from(`${[header, ...rows.map((row) => row.join(","))].join("\n")}\n`);
