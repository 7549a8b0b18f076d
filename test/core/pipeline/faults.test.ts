import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { listAll, sha256 } from "../../../core/pipeline/records.ts";
import { cleanResults, createWorld, nameIn, tinyArchive, watched } from "../../support/pipeline.ts";

const defect = vi.hoisted(() => ({ station: "" }));
vi.mock("../../../core/station/solve.ts", async (original) => {
  const { solveStation } = await original();
  return { solveStation: (input) => (input.station === defect.station ? input.missing.field : solveStation(input)) };
});

const files = tinyArchive();
const clean = await cleanResults(files);

/** Seeded numbers between 0 and 1. */
function randomNumbers(seed) {
  const values = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 3000 });
  let next = 0;
  return () => values[next++ % values.length] / 10_000;
}

/** Wherever a solution.json stands, the files that it lists stand beside it, and no others. */
async function expectWholeOrAbsent(out) {
  for (const { key } of (await listAll(out, "2024/")).filter(({ key }) => key.endsWith("/solution.json"))) {
    const folder = key.slice(0, -"solution.json".length);
    const listed = JSON.parse(Buffer.from(await out.get(key))).files.map(
      ({ name, sha256 }) => `${folder}${name} ${sha256}`,
    );
    const others = (await listAll(out, folder)).filter((entry) => entry.key !== key);
    const found = await Promise.all(others.map(async (entry) => `${entry.key} ${sha256(await out.get(entry.key))}`));
    expect(found.sort()).toEqual(listed.sort());
  }
}

/** Stores in which a call may fail the first time that it is made, before it takes effect or after it has. */
function flaky(world, seed, rate) {
  const random = randomNumbers(seed);
  const [faults, seen] = [[], new Set()];
  const fail = (when) => (method, key) => {
    const call = `${when} ${method} ${key}`;
    if (seen.has(call) || !seen.add(call) || random() >= rate) return;
    faults.push(call);
    throw new Error("injected: SlowDown");
  };
  const [before, after] = [fail("before"), fail("after")];
  return { faults, stores: { archive: watched(world.archive, before), out: watched(world.out, before, after) } };
}

describe("faults of the store", () => {
  it.each([1, 2])("are overcome by retrying the calls (seed %i)", async (seed) => {
    const world = await createWorld(files);
    const { stores, faults } = flaky(world, seed, 0.02);
    expect(await world.run({}, { stores, attempts: 50, atOnce: 2 })).toMatchObject({
      status: "succeeded",
      solved: 6,
      networks: 2,
    });
    expect(faults.length).toBeGreaterThan(2);
    expect(await world.results()).toEqual(clean);
  });

  it.each([4, 5, 6])("that are given up never pass for success, and a rerun heals them (seed %i)", async (seed) => {
    const world = await createWorld(files);
    const { stores, faults } = flaky(world, seed, 0.015);
    const outcome = await world.run({}, { stores }).catch(() => undefined);
    expect(faults.length).toBeGreaterThan(0);
    await expectWholeOrAbsent(world.out);
    if (outcome?.status === "succeeded") expect(await world.results()).toEqual(clean);
    expect(await world.run()).toMatchObject({ status: "succeeded", solved: 6 });
    expect(await world.results()).toEqual(clean);
  });

  it("are never taken for a damaged product", async () => {
    const world = await createWorld(files);
    const archive = watched(world.archive, (_, key) =>
      /061.*CLK/.test(key) ? Promise.reject(new Error("injected")) : undefined,
    );
    expect(await world.run({}, { stores: { archive } })).toMatchObject({
      status: "failed",
      solved: 3,
      reasons: { "task-failed": 3 },
    });
    expect(await world.station("S001")).toBeNull();
  });
});

describe("results that are being replaced", () => {
  it("are whole or absent after every single write", async () => {
    const world = await createWorld(files);
    await world.run({ to: "2024-061" });
    let checks = 0;
    const out = watched(
      world.out,
      () => {},
      (method, key) =>
        method !== "get" && String(key).startsWith("2024/") && ++checks && expectWholeOrAbsent(world.out),
    );
    await world.run({ to: "2024-061", overwrite: true, strategy: { cutoff: 15, outputs: "tec" } }, { stores: { out } });
    expect(checks).toBeGreaterThan(20);
  });
});

describe("a task that is lost", () => {
  it.each([
    ["planDay", ({ day }) => day % 2 === 0],
    ["runStationTask", ({ station }) => station === "S002"],
    ["advanceDay", ({ round }) => round === 1],
    ["runNetworkStep", ({ day }) => day % 2 === 0],
  ])("in %s fails the run, and a rerun heals it", async (lostStage, isLost) => {
    const world = await createWorld(files);
    const outcome = await world.run({}, { loses: (stage, input) => stage === lostStage && isLost(input) });
    expect(outcome).toMatchObject({ status: "failed", reason: { code: "task-failed" } });
    expect((await world.run()).status).toBe("succeeded");
    expect(await world.results()).toEqual(clean);
  });

  it("does not let an outdated result into the network", async () => {
    const world = await createWorld(files);
    await world.run({ to: "2024-061" });
    await world.archive.put(nameIn(files, /^S002.*061/), new Uint8Array());
    await world.run({ to: "2024-061" }, { loses: (stage) => stage === "runStationTask" });
    expect((await world.network()).stations.map(({ station }) => station)).toEqual(["S001", "S003"]);
  });
});

describe("a defect that one station meets", () => {
  it("rejects that station only, and is tried again", async () => {
    const world = await createWorld(files);
    defect.station = "S002";
    const outcome = await world.run().finally(() => Object.assign(defect, { station: "" }));
    expect(outcome).toMatchObject({ status: "succeeded", solved: 4, reasons: { "internal-error": 2 }, networks: 2 });
    expect((await world.station("S002")).reason.message).toMatch(/^S00200SIM.*TypeError/);
    expect((await world.run()).reused).toBe(4);
    expect(await world.results()).toEqual(clean);
  });
});

describe("two runs at once", () => {
  function slow(world, seed) {
    const random = randomNumbers(seed);
    const out = watched(world.out, async () => {
      for (let turns = Math.floor(random() ** 4 * 60); turns > 0; turns--) await tick();
    });
    return { stores: { out }, atOnce: 2 };
  }

  it.each([
    [1, {}, {}],
    [2, { to: "2024-061" }, { from: "2024-062" }],
    [3, { to: "2024-061" }, {}],
  ])("leave a clean run's results (seed %i, %j and %j)", async (seed, first, second) => {
    const world = await createWorld(files);
    const outcomes = await Promise.all([
      world.run(first, slow(world, seed)),
      world.run(second, slow(world, seed + 10)),
    ]);
    expect(outcomes.map(({ status }) => status)).toEqual(["succeeded", "succeeded"]);
    expect(await world.results()).toEqual(clean);
  });

  it("with different strategies let only one in", async () => {
    const world = await createWorld(files);
    const runs = [7, 12].map((cutoff) => world.run({ strategy: { cutoff }, to: "2024-061" }, slow(world, cutoff)));
    const ends = (await Promise.allSettled(runs)).map(({ value, reason }) => value?.status ?? reason.code);
    expect(ends.sort()).toEqual(["strategy-conflict", "succeeded"]);
  });
});
