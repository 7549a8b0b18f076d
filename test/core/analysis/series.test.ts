import { describe, expect, it } from "vitest";
import { networkHistories } from "../../../core/analysis/delays/histories.ts";
import { describeStability } from "../../../core/analysis/delays/stability.ts";
import { combineBiases } from "../../../core/analysis/series/combine-biases.ts";
import { updateSeries } from "../../../core/analysis/series/index.ts";
import { readCsv } from "../../../core/analysis/table.ts";
import { M_PER_NS } from "../../../core/base/constants.ts";
import { mean } from "../../../core/base/statistics.ts";
import { dayFolder, dayStartS, parseDay } from "../../../core/base/time.ts";
import { readBiasSinex, writeBiasSinex } from "../../../core/formats/bias-sinex.ts";
import { gzipped, productName } from "../../../core/formats/product-name.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { createMemoryStore } from "../../../core/pipeline/memory-store.ts";
import { Random } from "../../../core/simulation/random.ts";
import { noWarning } from "../../support/simulated.ts";

const FIRST = parseDay("2024-03-01");
const CHANGE = FIRST + 12;
const DAYS = Array.from({ length: 36 }, (_, index) => FIRST + index);

/** On the equator at Greenwich, x is up. AAAA gets an antenna 30 mm higher; BBBB gets new firmware. */
function stationsOf(day) {
  return ["AAAA", "BBBB"].map((station) => {
    const random = new Random(station, day);
    const changed = day >= CHANGE;
    const position = {
      x: 6_378_137 + random.normal(0.004) + (station === "AAAA" && changed ? 0.03 : 0),
      y: random.normal(0.002),
      z: random.normal(0.002),
    };
    const setup = {
      ...{
        receiver: 'RX "9", MK2',
        receiverSerial: "1",
        radome: "NONE",
        antennaSerial: "",
        eccentricity: { east: 0, north: 0, up: 0 },
      },
      firmware: station === "BBBB" && changed ? "2.0" : "1.0",
      antenna: station === "AAAA" && changed ? "NEW" : "OLD",
    };
    return { station, position, sigma: { east: 0.001, north: 0.001, up: 0.003 }, equipment: [setup] };
  });
}

/** C2W biases under a zero-mean datum. G08, with a large bias, is lost on day 20; BBBB steps by 0.25 m. */
function biasesOf(day) {
  const random = new Random("biases", day);
  const satellites = Object.entries({
    G01: 1,
    G02: -2,
    G03: 3,
    G04: 0,
    G05: -1,
    G06: 2,
    G07: -3,
    ...(day < FIRST + 20 && { G08: 9 }),
  });
  const datumNs = mean(satellites.map(([, valueNs]) => valueNs));
  const rows = [
    ...satellites.map(([satellite, valueNs]) => ["", satellite, valueNs - datumNs]),
    ["AAAA", "G", 5 + datumNs],
    ["BBBB", "G", -7 + datumNs + (day >= CHANGE ? 0.25 / M_PER_NS : 0)],
  ];
  const shared = {
    kind: "OSB",
    vehicle: "",
    code2: "",
    fromS: dayStartS(day),
    untilS: dayStartS(day + 1),
    sigmaNs: 0.01,
  };
  const biases = rows.flatMap(([station, satellite, valueNs]) => [
    { ...shared, station, satellite, code: "C1W", valueNs: 0 },
    { ...shared, station, satellite, code: "C2W", valueNs: valueNs + random.normal(0.05) },
  ]);
  return gzipped(writeBiasSinex({ agency: "ZDF", comments: [], clockReferences: {}, biases }));
}

async function update(store, days) {
  for (const day of days) await store.put(`${dayFolder(day)}network/${productName(day, "OSB.BIA")}`, biasesOf(day));
  return updateSeries(
    store,
    days.map((day) => ({ day, stations: stationsOf(day) })),
    noWarning,
  );
}

async function contents(store) {
  const found = {};
  for await (const { key } of store.list("series/")) found[key] = Buffer.from(await store.get(key)).toString("latin1");
  return found;
}

describe("time series", async () => {
  const store = createMemoryStore();
  const index = await update(store, DAYS);

  it("give repeatability, and the step at an antenna change", async () => {
    expect(index.steps).toMatchObject([
      { station: "AAAA", date: "2024-03-13", change: "antenna OLD NONE -> NEW NONE" },
    ]);
    expect(Math.abs(index.steps[0].stepUpMm - 30)).toBeLessThan(4);
    for (const { repeatabilityUpMm } of index.stations) expect(Math.abs(repeatabilityUpMm - 4)).toBeLessThan(1.3);
    const rows = readCsv(await store.get("series/stations/AAAA.csv"));
    expect(rows).toHaveLength(36);
    expect(rows[0]).toMatchObject({ date: "2024-03-01", receiver: 'RX "9", MK2 (1)', sigma_up_mm: "3.00" });
  });

  it("are the same whatever the order and grouping of the days, and after a repeat", async () => {
    const pieces = createMemoryStore();
    for (const days of [DAYS.slice(30), DAYS.slice(0, 5), DAYS.slice(5, 30).reverse(), [DAYS[3]]])
      await update(pieces, days);
    expect(await contents(pieces)).toEqual(await contents(store));
  });

  it("read no other day's solution, and no other month, when a day is added", async () => {
    const growing = createMemoryStore();
    await update(growing, DAYS.slice(0, -1));
    const read = [];
    await update({ ...growing, get: (key) => read.push(key) && growing.get(key) }, DAYS.slice(-1));
    expect(read.filter((key) => key.endsWith("solution.json"))).toEqual(["2024/096/network/solution.json"]);
    expect(read.filter((key) => /^2024\/0[678]/.test(key))).toEqual([]);
  });

  it("lose a station-day that is no longer solved, and a station that has none left", async () => {
    const shrinking = createMemoryStore();
    await update(shrinking, [FIRST]);
    const { stations } = await updateSeries(
      shrinking,
      [{ day: FIRST, stations: stationsOf(FIRST).slice(1) }],
      noWarning,
    );
    expect(stations.map(({ station }) => station)).toEqual(["BBBB"]);
    expect(await shrinking.get("series/stations/AAAA.csv")).toBeUndefined();
  });

  it("have monthly biases on one datum, cut at a step", async () => {
    const key = "series/monthly/ZDF0MGXFIN_20240610000_01L_01L_OSB.BIA.gz";
    const { biases } = readBiasSinex(openSource(key, await store.get(key), noWarning));
    const of = (owner) =>
      biases.filter(({ station, satellite, code }) => (station || satellite) === owner && code === "C2W");
    expect(of("AAAA")).toHaveLength(1);
    expect(of("AAAA")[0].valueNs + of("G03")[0].valueNs).toBeCloseTo(8, 1);
    expect(of("G08")[0].valueNs - of("G07")[0].valueNs).toBeCloseTo(12, 1);
    const [before, after] = of("BBBB");
    expect([before.untilS, after.fromS]).toEqual([dayStartS(CHANGE), dayStartS(CHANGE)]);
    expect((after.valueNs - before.valueNs) * M_PER_NS).toBeCloseTo(0.25, 1);
  });

  it("show a bias step beside its firmware change, and none when a satellite leaves the datum", async () => {
    const { steps, changesWithoutStep, details } = describeStability(await networkHistories(store), 0.1);
    expect(steps).toMatchObject([
      { owner: "BBBB", signals: "G C1W-C2W", date: "2024-03-13", change: "firmware 1.0 -> 2.0" },
    ]);
    expect(steps[0].stepM).toBeCloseTo(-0.25, 1);
    expect(changesWithoutStep).toMatchObject([{ owner: "AAAA", date: "2024-03-13" }]);
    expect(Math.max(...details.map(({ stdM }) => stdM))).toBeLessThan(0.025);
  });
});

it("weights the days of a monthly bias by their sigmas", () => {
  const files = [
    [1, 0.01],
    [1.2, 0.1],
    [1.2, 0.1],
  ].map(([valueNs, sigmaNs], day) => {
    const span = { fromS: dayStartS(CHANGE + day), untilS: dayStartS(CHANGE + day + 1) };
    return { biases: [{ kind: "OSB", satellite: "G", station: "AAAA", code: "C2W", ...span, valueNs, sigmaNs }] };
  });
  expect(combineBiases(files).biases[0].valueNs).toBeCloseTo(1 + (0.2 * 2) / 102, 6);
});
