// CPU time of the simulator, and of taking one more day into long time series: tsx scripts/bench/analysis.ts

import { networkHistories } from "../../core/analysis/delays/histories.ts";
import { describeStability } from "../../core/analysis/delays/stability.ts";
import { writeBiasDays } from "../../core/analysis/series/biases.ts";
import { biasesKey, SERIES_INDEX, type SeriesDay, updateSeries } from "../../core/analysis/series/index.ts";
import { formatDay } from "../../core/base/time.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { simulateArchive } from "../../core/simulation/index.ts";
import { Random } from "../../core/simulation/random.ts";

const [STATIONS, DAYS, FIRST_DAY, BIASES] = [10, 3650, 57_000, 12];

async function measure(name: string, count: number, action: () => unknown): Promise<void> {
  const before = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(before);
  console.log(`${name}: ${((user + system) / 1000 / count).toFixed(1)} ms`);
}

function drain(files: Iterable<unknown>): void {
  for (const _ of files);
}

await measure("simulate, five systems, 24 h at 300 s, per station-day", 30, () =>
  drain(simulateArchive({ stations: 30 })),
);
await measure("simulate, GPS dual, 2 h at 300 s, per station-day", 200, () =>
  drain(simulateArchive({ stations: 50, days: 4, systems: "G", signals: "dual", hours: 2 })),
);

const random = new Random("bench");
const names = Array.from({ length: STATIONS }, (_, index) => `B${String(index).padStart(3, "0")}`);
const setup = {
  from: "",
  receiver: "RECEIVER",
  receiverSerial: "1",
  firmware: "1.0",
  radome: "NONE",
  antennaSerial: "2",
};
const dayOf = (index: number): SeriesDay => ({
  day: FIRST_DAY + index,
  stations: names.map((station) => ({
    station,
    position: { x: 6_378_137 + random.normal(0.005), y: 5e-5 * index + random.normal(0.002), z: random.normal(0.002) },
    sigma: { east: 0.001, north: 0.001, up: 0.003 },
    equipment: [
      {
        ...setup,
        antenna: `TYPE${Math.floor(index / 1000)}`,
        eccentricity: { east: 0, north: 0, up: 0 },
        calibration: "exact",
      },
    ],
  })),
});
const store = createMemoryStore();
const days = Array.from({ length: DAYS }, (_, index) => dayOf(index));
const index = await updateSeries(store, days, () => {});
for (const owner of names) {
  const values = () =>
    Object.fromEntries(Array.from({ length: BIASES }, (_, k) => [`G C1C-C${k}X`, random.normal(0.1)]));
  await store.put(biasesKey(owner), writeBiasDays(days.map(({ day }) => ({ day, vehicle: "", valuesNs: values() }))));
  index.biases.push({ owner, first: formatDay(FIRST_DAY), last: formatDay(FIRST_DAY + DAYS - 1) });
}
await store.put(SERIES_INDEX, Buffer.from(JSON.stringify(index)));
await measure("one day into ten-year series, per station", STATIONS, () =>
  updateSeries(store, [dayOf(DAYS - 1)], () => {}),
);
await measure("stability over ten years, per station", STATIONS, async () =>
  describeStability(await networkHistories(store), 0.1),
);
