import { SECONDS_PER_DAY } from "../../base/time.ts";
import { parseSinexSpan } from "../product/blocks.ts";
import { entryOf, type ProductLines, parseDecimal, parseSatellite } from "../product/reading.ts";
import type { VehicleRecord } from "./types.ts";

type Fields = Partial<Pick<VehicleRecord, "satellite" | "channel" | "massKg" | "powerW">>;
interface Period {
  fromS: number;
  untilS: number;
  fields: Fields;
}

const FIELD_OF_BLOCK: Record<string, keyof Fields | undefined> = {
  "SATELLITE/PRN": "satellite",
  "SATELLITE/FREQUENCY_CHANNEL": "channel",
  "SATELLITE/MASS": "massKg",
  "SATELLITE/TX_POWER": "powerW",
};
const MAX_PERIODS = 2000;

/** Collects the blocks of the IGS satellite metadata file (Steigenberger and Montenbruck). */
export class VehicleBlocks {
  private readonly blocks = new Map<string, string>();
  private readonly periods = new Map<string, Period[]>();

  constructor(private readonly lines: ProductLines) {}

  read(block: string): void {
    const { lines } = this;
    const [vehicle, from, until, text = ""] = lines.words();
    if (block === "SATELLITE/IDENTIFIER") this.blocks.set(vehicle, lines.word(23, 38));
    const field = FIELD_OF_BLOCK[block];
    if (!field) return;
    const span = parseSinexSpan(from, until);
    const value = field === "satellite" ? parseSatellite(text) : parseDecimal(text);
    if (!span || value === undefined || Number.isNaN(value)) {
      lines.skip(`the record of ${vehicle} is unreadable`);
      return;
    }
    // An end at 86399 s includes that last second.
    const untilS = span.untilS + ((span.untilS + 1) % SECONDS_PER_DAY === 0 ? 1 : 0);
    const count = entryOf(this.periods, vehicle, () => []).push({
      fromS: span.fromS,
      untilS,
      fields: { [field]: value },
    });
    lines.checkCount(`records of ${vehicle}`, count, MAX_PERIODS);
  }

  /** Each block has dates of its own, so a vehicle's life is cut at all of them. Spans without a PRN are not listed. */
  records(): VehicleRecord[] {
    return [...this.periods].flatMap(([vehicle, periods]) => {
      const cutsS = Float64Array.from(new Set(periods.flatMap(({ fromS, untilS }) => [fromS, untilS]))).sort();
      return Array.from(cutsS.subarray(1)).flatMap((untilS, index) => {
        const fromS = cutsS[index];
        const valid = periods.filter((period) => period.fromS <= fromS && untilS <= period.untilS);
        const { satellite, ...rest }: Fields = Object.assign({}, ...valid.map(({ fields }) => fields));
        return satellite ? [{ vehicle, satellite, fromS, untilS, block: this.blocks.get(vehicle) ?? "", ...rest }] : [];
      });
    });
  }
}
