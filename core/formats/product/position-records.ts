import type { SatelliteId } from "../../base/signals.ts";
import { Kernel } from "../kernel/kernel.ts";
import { MAX_LINE_BYTES } from "../lines.ts";
import { type ProductLines, parseSatellite } from "./reading.ts";

export interface Sp3Satellite {
  satellite: SatelliteId;
  /** Three per epoch. */
  positionM: Float64Array;
  clockS: Float64Array;
  /** 1 manoeuvre, 2 clock event, 4 predicted. */
  flags: Uint8Array;
}

/** A letter and two digits. */
const MAX_SATELLITES = 2600;
/** Of a record in the kernel: satellite, x, y, z, clock and flags. */
const RECORD_LENGTH = 6;

/** Collects the position records of an SP3 file. The kernel reads them. */
export class PositionRecords {
  readonly satellites: SatelliteId[] = [];
  private readonly parts: { epoch: number; records: Float64Array }[] = [];
  private readonly kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 19);
  private fault?: string;

  constructor(private readonly lines: ProductLines) {
    const { kernel, satellites } = this;
    kernel.room({ numbers: MAX_LINE_BYTES });
    kernel.reserve({ knownIds: 8192, latestEpoch: MAX_SATELLITES });
    kernel.callbacks.satelliteOf = (...bytes) => {
      const satellite = parseSatellite(String.fromCharCode(...bytes));
      if (satellite && !satellites.includes(satellite)) satellites.push(satellite);
      return satellite ? satellites.indexOf(satellite) : -1;
    };
    kernel.callbacks.positionFault = (fault, satellite) => {
      const repeated = `${satellites[satellite]} appears twice in one epoch`;
      this.fault = ["the position is unreadable", "the clock is unreadable", repeated][fault];
    };
  }

  /** Reads the current line, and some of the position records that follow it. */
  read(epoch: number): void {
    const { kernel, lines } = this;
    const count = kernel.readOn(lines, (routines) => routines.readPositions(epoch));
    if (count > 0) this.parts.push({ epoch, records: kernel.view("numbers", RECORD_LENGTH * count).slice() });
    if (this.fault) lines.skip(this.fault);
    this.fault = undefined;
  }

  /** Ends the reading. */
  close(): void {
    this.kernel.release();
  }

  hasAllSatellites(epoch: number): boolean {
    const values = this.parts.reduce((sum, part) => sum + (part.epoch === epoch ? part.records.length : 0), 0);
    return values === RECORD_LENGTH * this.satellites.length;
  }

  /** `ranks` has each epoch's place among the `count` that stay. */
  toColumns(ranks: readonly number[], count: number): Sp3Satellite[] {
    const columns = this.satellites.map((satellite) => ({
      satellite,
      positionM: new Float64Array(3 * count).fill(Number.NaN),
      clockS: new Float64Array(count).fill(Number.NaN),
      flags: new Uint8Array(count),
    }));
    for (const { epoch, records } of this.parts) distribute(records, ranks[epoch], columns);
    return columns;
  }
}

function distribute(records: Float64Array, rank: number, columns: Sp3Satellite[]): void {
  for (let at = 0; at < records.length; at += RECORD_LENGTH) {
    const { positionM, clockS, flags } = columns[records[at]];
    positionM[3 * rank] = records[at + 1];
    positionM[3 * rank + 1] = records[at + 2];
    positionM[3 * rank + 2] = records[at + 3];
    clockS[rank] = records[at + 4];
    flags[rank] = records[at + 5];
  }
}
