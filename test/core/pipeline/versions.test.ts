import { beforeAll, describe, expect, it } from "vitest";
import { packContainer } from "../../../core/formats/container.ts";
import { listAll, removeFolder, sha256 } from "../../../core/pipeline/records.ts";
import { parseRequest } from "../../../core/pipeline/request.ts";
import { planDay, planRun, runStationTask, summarize } from "../../../core/pipeline/stages.ts";
import { createWorld, FIRST_DAY, tinyArchive } from "../../support/pipeline.ts";

const files = tinyArchive({ days: 1 });
const STATION = "2024/061/stations/S001/";
const original = await createWorld(files);
beforeAll(() => original.run());

async function finishedWorld() {
  const world = await createWorld(files);
  for (const { key } of await listAll(original.out, "")) await world.out.put(key, await original.out.get(key));
  return world;
}

const change = async (world, key, fields) =>
  world.out.put(key, Buffer.from(JSON.stringify({ ...(await world.json(key)), ...fields })));

describe("stored formats", () => {
  it("state a version in every JSON and binary file", async () => {
    const keys = (await listAll(original.out, "")).map(({ key }) => key).filter((key) => /\.(json|bin)$/.test(key));
    expect(keys.length).toBeGreaterThan(15);
    for (const key of keys) {
      const start = Buffer.from(await original.out.get(key)).toString("latin1", 0, 100);
      expect(start, key).toMatch(/^\{\s*"schema": ?1,|^ZDF1.{12}\{"kind":"[\w-]+","version":\d+,/s);
    }
  });

  it.each([
    ".zerodiff/strategy.json",
    ".zerodiff/days/2024-061.json",
    ".zerodiff/summary.json",
    `${STATION}solution.json`,
    "2024/061/network/solution.json",
  ])("are refused, and left alone, when a later release wrote %s", async (key) => {
    const world = await finishedWorld();
    await change(world, key, { schema: 2 });
    await expect(world.run({ overwrite: true })).rejects.toMatchObject({
      code: "newer-results",
      message: expect.stringContaining(`${key}: it has schema 2`),
    });
    expect((await world.json(key)).schema).toBe(2);
  });

  it("are made again when they state no version", async () => {
    const world = await finishedWorld();
    const keys = [".zerodiff/days/2024-061.json", ".zerodiff/summary.json", `${STATION}solution.json`];
    for (const key of keys) await change(world, key, { schema: undefined });
    expect((await world.run()).reused).toBe(2);
    expect(await world.results()).toEqual(await original.results());
  });

  it("are made again when another release wrote the station, whatever its contribution's version", async () => {
    const world = await finishedWorld();
    const bytes = packContainer("station-contribution", 99, {});
    await world.out.put(`${STATION}contribution.bin`, bytes);
    const listed = [{ name: "contribution.bin", size: bytes.length, sha256: sha256(bytes) }];
    await change(world, `${STATION}solution.json`, { key: "of-another-algorithm", files: listed });
    await removeFolder(world.out, "2024/061/network/");
    expect(await world.run()).toMatchObject({ reused: 2, networks: 1 });
    expect(await world.results()).toEqual(await original.results());
  });
});

it("a run that another release has started is not carried on", async () => {
  const world = await createWorld(files);
  const cold = () => ({ open: async (location) => world[location], cache: new Map() });
  const start = { run: "early", request: parseRequest({ archive: "archive", out: "out" }) };
  const ref = { out: "out", run: "early", day: FIRST_DAY, station: "S001" };
  await planRun(cold(), start);
  await planDay(cold(), ref);
  await change(world, ".zerodiff/runs/early/run.json", { algorithm: "another" });
  for (const stage of [(context) => planRun(context, start), planDay, runStationTask, summarize]) {
    await expect(stage(cold(), ref)).rejects.toMatchObject({ code: "release-changed" });
  }
  expect(await listAll(world.out, "2024/")).toEqual([]);
});
