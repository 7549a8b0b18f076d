import { ProductLines } from "../product/reading.ts";
import type { Source } from "../source.ts";
import { appendNumbers, type GlobalGrid, toGlobalGrid } from "./grid.ts";

export type Gpt3Grid = GlobalGrid;

/** Where each quantity starts in a node. All but the two heights are a mean and four seasonal terms. */
export const GPT3_FIELDS = {
  pressurePa: 0,
  temperatureK: 5,
  humidityGPerKg: 10,
  lapseMilliKPerM: 15,
  undulationM: 20,
  orthometricHeightM: 21,
  hydrostaticAMilli: 22,
  wetAMilli: 27,
  vapourDecrease: 32,
  meanTemperatureK: 37,
} as const;
const WIDTH = 42;

/** `gpt3_5.grd` or `gpt3_1.grd`. The mean gradients in the last columns are not kept: gradients are estimated. */
export function readGpt3(source: Source): Gpt3Grid {
  // GPT2w has the same first columns, but its coefficients are for VMF1. Only GPT3 has gradients.
  const lines = new ProductLines(source, "GPT3 grid", /^%\s*lat\s+lon\s+p:a0.*Gn_h/);
  const records: number[] = [];
  while (lines.nextFilled()) appendNumbers(lines, WIDTH + 2, records);
  return toGlobalGrid(lines, records, WIDTH, "latitude");
}
