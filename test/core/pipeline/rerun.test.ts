import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { filesOfDay } from "../../../core/pipeline/archive/file-index.ts";
import { indexJob, jobOf } from "../../../core/pipeline/plan-run.ts";
import { listAll, removeFolder } from "../../../core/pipeline/records.ts";
import { parseRequest } from "../../../core/pipeline/request.ts";
import { estimateWork, readProgress } from "../../../core/pipeline/stages.ts";
import { updateSummary } from "../../../core/pipeline/summary.ts";
import { cleanResults, codesOf, createWorld, FIRST_DAY, nameIn, tinyArchive, watched } from "../../support/pipeline.ts";

const files = tinyArchive();
const original = await createWorld(files);
await original.run();
const clean = await original.results();
const S002 = nameIn(files, /^S002.*061/);
const request = parseRequest({ archive: "archive", out: "out" });
const contextOf = (world) => ({ open: async (location) => world[location], cache: new Map() });

/** After a run on `contents`. For the usual files the results are copied, which is quicker than solving them again. */
async function finishedWorld(contents = files) {
  const world = await createWorld(contents);
  const entries = contents === files ? await listAll(original.out, "") : [];
  for (const { key } of entries) await world.out.put(key, await original.out.get(key));
  await world.run();
  return world;
}

/** Runs, and tells which inputs were read and which results were written. */
async function observe(world, request, options) {
  const [read, written] = [[], []];
  const stores = {
    archive: watched(world.archive, (method, key) => method === "get" && read.push(key)),
    out: watched(
      world.out,
      (method, key) => method === "put" && /^2024.*solution\.json$/.test(key) && written.push(key.slice(5, -14)),
    ),
  };
  return { ...(await world.run(request, { stores, ...options })), read, written: written.sort() };
}

describe("a first run", () => {
  it("reads each product once a day, however many workers there are, and lists the archive once", async () => {
    const world = await createWorld(files);
    const calls = [];
    const archive = watched(world.archive, (method, key) => calls.push(`${method} ${key}`));
    const outcome = await world.run({}, { stores: { archive }, isCold: true, atOnce: 3 });
    expect(outcome).toMatchObject({ status: "succeeded", solved: 6, rejected: 0, reused: 0, days: 2, networks: 2 });
    const count = (pattern) => calls.filter((call) => pattern.test(call)).length;
    expect([count(/^list/), count(/_MO\./), count(/CLK/), count(/atx/)]).toEqual([1, 6, 2, 2]);
    expect(await world.results()).toEqual(clean);
    expect(await listAll(world.out, `.zerodiff/runs/${outcome.run}/days/`)).toEqual([]);
    expect(await readProgress(contextOf(world), outcome)).toMatchObject({
      planned: true,
      days: 2,
      daysDone: 2,
      stationDays: 6,
      solved: 6,
    });
  });

  it("indexes the same files when the listing takes many steps", async () => {
    const world = await createWorld(files);
    async function indexed(run, budget) {
      let [record, steps] = [undefined, 0];
      for (; !record?.listing.done; steps++) record = await indexJob(contextOf(world), run, jobOf(request), budget);
      const found = await filesOfDay(world.out, run, record.listing, FIRST_DAY);
      return { steps, keys: found.map(({ key }) => key), counts: record.listing.stationCounts };
    }
    expect(await indexed("slow", 3)).toEqual({ ...(await indexed("quick")), steps: Math.ceil(files.size / 3) });
  });

  it("rejects a day with no orbits, and completes the other", async () => {
    const world = await createWorld([...files].filter(([name]) => !/062.*SP3/.test(name)));
    expect(await world.run()).toMatchObject({
      status: "succeeded",
      solved: 3,
      rejected: 3,
      reasons: { "no-orbits": 3 },
      networks: 1,
    });
    expect((await world.station("S001", "062")).reason.message).toMatch(
      /^S00100SIM.*no usable SP3 file for 2024-03-02.*Add the day's SP3/,
    );
    expect((await world.json("summary.json")).days.map(({ solved, network }) => [solved, network.status])).toEqual([
      [3, "solved"],
      [0, "rejected"],
    ]);
  });

  it("fails, and makes no network of that day, past the tolerated rejections", async () => {
    const world = await createWorld([...files, [S002, new Uint8Array()]]);
    expect(await world.run({ strategy: { maxRejected: 0 } })).toMatchObject({
      status: "failed",
      reason: { code: "too-many-rejections" },
      networks: 1,
    });
    expect(await world.network()).toBeNull();
    expect(await world.run({ strategy: { maxRejected: "34%" } })).toMatchObject({
      status: "succeeded",
      reused: 6,
      networks: 2,
    });
  });

  it("is refused at once when orbit determination lacks its tables", async () => {
    const world = await createWorld([...files, ["EGM2008.gfc", new Uint8Array()]]);
    await expect(world.run({ strategy: { estimate: "orbits" } })).rejects.toThrow(/lacks a planetary ephemeris/);
    expect(await listAll(world.out, "2024/")).toEqual([]);
  });

  it("names the chosen stations that have no data, and refuses a choice without any", async () => {
    const world = await createWorld(files);
    const { warnings, solved } = await world.run({ stations: "S001,NOPE", to: "2024-061" });
    expect([solved, warnings.map(({ message }) => message)]).toEqual([
      1,
      [expect.stringContaining("no observations of NOPE")],
    ]);
    await expect(world.run({ from: "2025-001" })).rejects.toMatchObject({ code: "nothing-to-do" });
  });
});

describe("a rerun", () => {
  it("reads no input and starts no task when nothing has changed", async () => {
    const world = await finishedWorld();
    const { read, written, reused, networks, callsOf } = await observe(world);
    expect([read, written, reused, networks, callsOf("runStationTask")]).toEqual([[], [], 6, 2, []]);
  });

  it("goes by content: a file that is only written again, or lost bookkeeping, redoes nothing", async () => {
    const world = await finishedWorld();
    for (const name of [S002, nameIn(files, /atx/)]) await world.archive.put(name, files.get(name));
    const touched = await observe(world);
    expect([touched.written, touched.callsOf("runStationTask").length]).toEqual([[], 1]);
    await removeFolder(world.out, ".zerodiff/");
    expect((await observe(world)).written).toEqual([]);
    expect(await world.results()).toEqual(clean);
  });

  it("redoes a changed station and its day's network, and no more", async () => {
    const world = await finishedWorld(new Map([...files, [S002, gunzipSync(files.get(S002)).subarray(0, 9000)]]));
    await world.archive.put(S002, files.get(S002));
    expect((await observe(world)).written).toEqual(["061/network", "061/stations/S002"]);
    expect(await world.results()).toEqual(clean);
  });

  it("takes in a late station, and refreshes the day before when its next orbit arrives", async () => {
    const late = [S002, nameIn(files, /062.*SP3/)];
    const world = await finishedWorld([...files].filter(([name]) => !late.includes(name)));
    for (const name of late) await world.archive.put(name, files.get(name));
    await world.run();
    expect(await world.results()).toEqual(clean);
  });

  it("upgrades a day from rapid to final products", async () => {
    const finals = [...files].filter(([name]) => name.startsWith("SIM0MGXFIN"));
    const rapids = finals.map(([name, bytes]) => [name.replace("FIN", "RAP"), bytes]);
    const world = await finishedWorld([...[...files].filter(([name]) => !name.startsWith("SIM0")), ...rapids]);
    const latencies = async () => (await world.json("summary.json")).days.map(({ latency }) => latency);
    expect(await latencies()).toEqual(["rapid", "rapid"]);
    for (const [name, bytes] of finals) await world.archive.put(name, bytes);
    await world.run();
    expect(await latencies()).toEqual(["final", "final"]);
    expect(await world.results()).toEqual(clean);
  });

  it("restores results that were deleted or damaged", async () => {
    const world = await finishedWorld();
    await world.out.remove(["2024/061/stations/S001/epochs.csv", "summary.json", "index.html"]);
    await world.out.put("2024/062/network/solution.json", Buffer.from("{"));
    const contribution = "2024/062/stations/S003/contribution.bin";
    await world.out.put(contribution, Uint8Array.from(await world.out.get(contribution)).reverse());
    expect((await observe(world)).written).toEqual(["061/stations/S001", "062/network", "062/stations/S003"]);
    expect(await world.results()).toEqual(clean);
  });

  it("gives the same whichever days and stations come first", async () => {
    const world = await createWorld(files);
    await world.run({ from: "2024-062", stations: "S003" });
    await world.run({ stations: "S002" });
    await world.run({ stations: "S001,S003" });
    expect(await world.results()).toEqual(clean);
  });

  it("keeps solved days when their products go missing, and stations whose files do", async () => {
    const world = await finishedWorld();
    await world.archive.remove([nameIn(files, /atx/)]);
    const outcome = await world.run();
    expect([outcome.status, codesOf(outcome.warnings)]).toEqual(["failed", ["results-kept", "results-kept"]]);
    expect(await world.results()).toEqual(clean);

    await world.archive.put(nameIn(files, /atx/), files.get(nameIn(files, /atx/)));
    await world.archive.remove([S002]);
    expect(codesOf((await world.run()).warnings)).toEqual(["results-left-over"]);
    expect([(await world.station("S002")).status, (await world.network()).stations.length]).toEqual(["solved", 2]);
  });
});

describe("another strategy", () => {
  const strategy = { cutoff: 12 };

  it("is refused before anything is written, and replaces the results when asked to", async () => {
    const world = await finishedWorld();
    await expect(world.run({ strategy })).rejects.toThrow(/another strategy \(cutoffDeg 7, now 12\).*--overwrite/);
    expect(await world.results()).toEqual(clean);
    await world.run({ strategy, overwrite: true });
    expect(await world.results()).toEqual(await cleanResults(files, { strategy }));
  });

  it("may not replace the days that the overwriting run left out", async () => {
    const world = await finishedWorld();
    await world.run({ strategy, overwrite: true, to: "2024-061" });
    expect(await world.run({ strategy })).toMatchObject({ status: "failed", reason: { code: "strategy-conflict" } });
    expect((await world.station("S001", "062")).strategy.cutoffDeg).toBe(7);
    expect(await world.network("062")).not.toBeNull();
  });

  it("reuses the stations when only the network's differs", async () => {
    const { written } = await observe(await finishedWorld(), { strategy: { ionosphere: "free" }, overwrite: true });
    expect(written).toEqual(["061/network", "062/network"]);
  });

  it("is not made by other outputs, and leaves no stale file", async () => {
    const world = await finishedWorld();
    await world.run({ strategy: { outputs: "none" }, to: "2024-061" });
    const names = (await listAll(world.out, "2024/061/stations/S001/")).map(({ key }) => key.split("/").at(-1));
    expect(names).toEqual(["contribution.bin", "epochs.csv", "plots.html", "solution.json"]);
  });
});

describe("a dry run", () => {
  it("counts what is left to do, and writes nothing", async () => {
    const world = await createWorld(files);
    expect(await estimateWork(contextOf(world), request)).toMatchObject({
      days: 2,
      stationDays: 6,
      daysToDo: 2,
      stationDaysToDo: 6,
    });
    expect(await listAll(world.out, "")).toEqual([]);
    await world.run({ to: "2024-061" });
    const bytesToDo = [...files]
      .filter(([name]) => /062.*_MO/.test(name))
      .reduce((sum, [, bytes]) => sum + bytes.length, 0);
    expect(await estimateWork(contextOf(world), request)).toMatchObject({ daysToDo: 1, stationDaysToDo: 3, bytesToDo });
  });
});

describe("the summary", () => {
  it("takes in only the days that changed, in steps", async () => {
    const world = await finishedWorld();

    const presented = [];
    const present = async (_, changed) => presented.push(changed.map(({ date }) => date));
    await world.out.put(".zerodiff/days/2024-062.json", await world.out.get(".zerodiff/days/2024-062.json"));
    expect(await updateSummary(world.out, present, 0)).toBe(false);
    expect(await updateSummary(world.out, present)).toBe(true);
    expect(presented).toEqual([["2024-03-02"]]);
    expect(await world.json("summary.json")).toMatchObject({
      schema: 1,
      solved: 6,
      stations: { 0: { station: "S001", solved: 2, first: "2024-03-01", last: "2024-03-02" } },
    });
  });
});
