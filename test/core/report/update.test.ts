import { describe, expect, it } from "vitest";
import { parseDay } from "../../../core/base/time.ts";
import { createMemoryStore } from "../../../core/pipeline/memory-store.ts";
import { present, presentAll } from "../../../core/pipeline/present.ts";
import { listAll, sha256 } from "../../../core/pipeline/records.ts";
import { updateSummary } from "../../../core/pipeline/summary.ts";
import { readPage } from "../../../core/report/html.ts";
import { storeDay, syntheticDay } from "../../../scripts/bench/synthetic-results.ts";
import { watched } from "../../support/pipeline.ts";

const FIRST = parseDay("2020-01-01");
const daysOf = (count, stations = 4) => Array.from({ length: count }, (_, i) => syntheticDay(FIRST + i, stations));
const isOfReport = (key) => key === "index.html" || key.startsWith("report/");

/** Takes days into the summary, and gives the report's keys that this wrote. */
async function add(out, days) {
  for (const day of days) await storeDay(out, parseDay(day.date), day);
  const written = [];
  await updateSummary(
    watched(out, (method, key) => method === "put" && isOfReport(key) && written.push(key)),
    present,
  );
  return written.sort();
}

async function storeOf(days) {
  const out = createMemoryStore();
  await add(out, days);
  return out;
}

async function reportOf(out) {
  const keys = (await listAll(out, "")).map(({ key }) => key).filter(isOfReport);
  return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, sha256(await out.get(key))])));
}

describe("updating the report", () => {
  it("gives the same bytes whatever the order and grouping of the days", async () => {
    const days = daysOf(7);
    const out = createMemoryStore();
    for (const group of [[5], [0, 6], [3], [1, 2, 4]])
      await add(
        out,
        group.map((index) => days[index]),
      );
    expect(await reportOf(out)).toEqual(await reportOf(await storeOf(days)));
  });

  it("writes only a new day, its neighbour and its stations, and nothing for a day that is the same", async () => {
    const out = await storeOf(daysOf(20));
    const day = syntheticDay(FIRST + 20, 4);
    day.stations.splice(1);
    expect(await add(out, [day])).toEqual([
      "index.html",
      "report/days/2020-01-20.html",
      "report/days/2020-01-21.html",
      "report/stations/S000.html",
    ]);
    expect(await add(out, [day])).toEqual([]);
  });

  it("forgets what a redone day no longer holds", async () => {
    const days = daysOf(6);
    days[0].stations.push({ ...days[0].stations[0], station: "ONCE" });
    const out = await storeOf(days);
    expect(await reportOf(out)).toHaveProperty(["report/stations/ONCE.html"]);
    days[0].stations.pop();
    days[5].stations.splice(2, 1);
    await add(out, [days[0]]);
    await add(out, [days[5]]);
    expect(await reportOf(out)).toEqual(await reportOf(await storeOf(days)));
  });

  it.each(["report/stations/S001.html", "report/days/2020-01-02.html", "report/viewer.js", "index.html"])(
    "mends a lost %s with the next day",
    async (key) => {
      const days = daysOf(7);
      const out = await storeOf(days.slice(0, 6));
      await out.remove([key]);
      await add(out, days.slice(6));
      expect(await reportOf(out)).toEqual(await reportOf(await storeOf(days)));
    },
  );

  it("is made anew from the published results alone, over damaged pages", async () => {
    const out = await storeOf(daysOf(5));
    const whole = await reportOf(out);
    await out.remove((await listAll(out, "")).map(({ key }) => key).filter((key) => /^(\.zerodiff|series)/.test(key)));
    for (const key of Object.keys(whole)) await out.put(key, (await out.get(key)).subarray(0, 500));
    await presentAll(out, expect.unreachable);
    expect(await reportOf(out)).toEqual(whole);
  });

  it("counts rejections by reason, and measures the stations' motion", async () => {
    const days = daysOf(400, 2);
    const out = await storeOf(days);
    const rejected = days.filter(({ stations }) => stations[1].status === "rejected").map(({ date }) => date);
    expect(rejected.length).toBeGreaterThan(3);
    const station = readPage("station", await out.get("report/stations/S001.html"));
    expect(Object.keys(station.outcomes).filter((date) => station.outcomes[date] === "task-failed")).toEqual(rejected);
    // 0.03 mm a day along each Earth-fixed axis.
    expect(Math.hypot(...station.velocityMmPerYear)).toBeCloseTo(0.03 * 365.25 * Math.sqrt(3), -0.5);
    const overview = readPage("overview", await out.get("index.html"));
    expect(overview.days.find(({ date }) => date === rejected[0]).reasons).toEqual({ "task-failed": 1 });
    expect(overview.glossary["task-failed"].remedy).toMatch(/\w/);
  });
});
