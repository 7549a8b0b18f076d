import { Kernel } from "../kernel/kernel.ts";
import { type Epoch, SATELLITE_KEYS } from "./epoch.ts";

/** The widest epoch fits. */
const PAGE_VALUES = 2 ** 18;
/** Others fill no more than this, which stays in the cache. */
const USUAL_VALUES = 2 ** 16;
const PAGE_RECORDS = 2 ** 16;
/** The length of a `Part` in the kernel. */
const PART_LENGTH = 5;

/** What one page holds of one satellite. */
export interface Part {
  epoch: Int32Array;
  /** Code after code. */
  values: Float64Array;
  lli: Uint8Array;
  /** Per code: `FILLED` and `FLAGGED_GAP`. */
  marks: Uint8Array;
}

export const FILLED = 1;
/** A missing value has flags. */
export const FLAGGED_GAP = 2;

/** Takes epochs whole, and gives them back as columns. A satellite's records in it must all have one layout. */
export class Page {
  valueCount = 0;
  private size = 0;
  private readonly kernel = new Kernel(0, 2 ** 23);
  private readonly records: Int32Array;
  private readonly values: Float64Array;
  private readonly lli: Uint8Array;

  constructor() {
    const { kernel } = this;
    kernel.room({ pageRecords: 2 * PAGE_RECORDS, pageValues: PAGE_VALUES, pageLli: PAGE_VALUES });
    kernel.room({ partEpoch: PAGE_RECORDS, partValues: PAGE_VALUES, partLli: PAGE_VALUES, partMarks: PAGE_VALUES });
    kernel.room({ parts: PART_LENGTH * SATELLITE_KEYS });
    this.records = kernel.view("pageRecords");
    this.values = kernel.view("pageValues");
    this.lli = kernel.view("pageLli");
  }

  /** `list` has the satellite and the width of each record that has values. False when there is no room. */
  add({ width, values, lli }: Epoch, index: number, list: Int32Array): boolean {
    const { records, size, valueCount } = this;
    if (size > 0 && (valueCount + width > USUAL_VALUES || size + 2 + list.length > records.length)) return false;
    records[size] = index;
    records[size + 1] = list.length / 2;
    records.set(list, size + 2);
    this.values.set(values.subarray(0, width), valueCount);
    this.lli.set(lli.subarray(0, width), valueCount);
    this.size += 2 + list.length;
    this.valueCount += width;
    return true;
  }

  /** Empties the page. `keys` must name all its satellites. */
  split(keys: Iterable<number>): Map<number, Part> {
    const { kernel } = this;
    const parts = new Map<number, Part>();
    if (this.size === 0) return parts;
    kernel.routines.splitPage(this.size, SATELLITE_KEYS);
    const table = kernel.view("parts");
    const [epochs, marks] = [kernel.view("partEpoch"), kernel.view("partMarks")];
    const values = kernel.view("partValues", this.valueCount).slice();
    const lli = kernel.view("partLli", this.valueCount).slice();
    for (const key of keys) {
      // The kernel has moved its two places on by the rows.
      const [rows, width, epochAt, valueAt, markAt] = table.subarray(PART_LENGTH * key);
      if (rows === 0) continue;
      const [from, to] = [valueAt - rows, valueAt - rows + rows * width];
      parts.set(key, {
        epoch: epochs.slice(epochAt - rows, epochAt),
        values: values.subarray(from, to),
        lli: lli.subarray(from, to),
        marks: marks.slice(markAt, markAt + width),
      });
    }
    this.size = this.valueCount = 0;
    return parts;
  }

  close(): void {
    this.kernel.release();
  }
}
