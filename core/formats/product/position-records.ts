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
/** Of a record in the kernel: satellite, x, y, z, clock, flags and epoch. */
const RECORD_LENGTH = 7;
/** The most that the kernel's text holds, and the most that it keeps. */
const TEXT_RECORDS = MAX_LINE_BYTES / 32;
const HELD_RECORDS = 4 * TEXT_RECORDS;

/** Collects the position records of an SP3 file. The kernel reads them. */
export class PositionRecords {
  readonly satellites: SatelliteId[] = [];
  private readonly parts: Float64Array[] = [];
  private held = 0;
  private readonly kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 19);
  private fault?: string;

  constructor(private readonly lines: ProductLines) {
    const { kernel, satellites } = this;
    kernel.room({ numbers: RECORD_LENGTH * HELD_RECORDS });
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
    this.held = kernel.readOn(lines, (routines) => routines.readPositions(this.held, epoch));
    if (this.held + TEXT_RECORDS >= HELD_RECORDS) this.collect();
    if (this.fault) lines.skip(this.fault);
    this.fault = undefined;
  }

  /** Ends the reading. True when its last epoch has every satellite. */
  finish(lastEpoch: number): boolean {
    const isWhole = this.kernel.view("latestEpoch", this.satellites.length).every((after) => after === lastEpoch + 1);
    this.collect();
    this.kernel.release();
    return isWhole;
  }

  /** `ranks` has each epoch's place among the `count` that stay. */
  toColumns(ranks: readonly number[], count: number): Sp3Satellite[] {
    const columns = this.satellites.map((satellite) => ({
      satellite,
      positionM: new Float64Array(3 * count).fill(Number.NaN),
      clockS: new Float64Array(count).fill(Number.NaN),
      flags: new Uint8Array(count),
    }));
    for (const records of this.parts) distribute(records, ranks, columns);
    return columns;
  }

  private collect(): void {
    this.parts.push(this.kernel.view("numbers", RECORD_LENGTH * this.held).slice());
    this.held = 0;
  }
}

function distribute(records: Float64Array, ranks: readonly number[], columns: Sp3Satellite[]): void {
  for (let at = 0; at < records.length; at += RECORD_LENGTH) {
    const { positionM, clockS, flags } = columns[records[at]];
    const rank = ranks[records[at + 6]];
    positionM[3 * rank] = records[at + 1];
    positionM[3 * rank + 1] = records[at + 2];
    positionM[3 * rank + 2] = records[at + 3];
    clockS[rank] = records[at + 4];
    flags[rank] = records[at + 5];
  }
}
