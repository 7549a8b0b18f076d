import { parseDay } from "../../core/base/time.ts";
import { driveDays } from "../../core/pipeline/drive.ts";
import { createMemoryStore } from "../../core/pipeline/memory-store.ts";
import { listAll, sha256 } from "../../core/pipeline/records.ts";
import { parseRequest } from "../../core/pipeline/request.ts";
import { advanceDay, planDay, planRun, runNetworkStep, runStationTask, summarize } from "../../core/pipeline/stages.ts";
import { simulateArchive } from "../../core/simulation/index.ts";

export const FIRST_DAY = parseDay("2024-061");
const stages = { planRun, planDay, runStationTask, advanceDay, runNetworkStep, summarize };
const archives = new Map();

/** A small simulated archive, as a map from file name to content that the caller may change. */
export function tinyArchive(options = {}) {
  const key = JSON.stringify(options);
  if (!archives.has(key)) {
    const files = [
      ...simulateArchive({ systems: "G", signals: "dual", hours: 2, stations: 3, days: 2, radiusKm: 800, ...options }),
    ];
    const inArchive = files.filter(({ path }) => path.startsWith("archive/"));
    archives.set(
      key,
      inArchive.map(({ path, bytes }) => [path.split("/").at(-1), bytes]),
    );
  }
  return new Map(archives.get(key));
}

export function nameIn(files, pattern) {
  const name = [...files.keys()].find((name) => pattern.test(name));
  if (!name) throw new Error(`no file matches ${pattern}`);
  return name;
}

/** Calls `hook(method, key)` before and `after(method, key)` after each call, so that they can count, delay or throw. */
export function watched(store, hook, after = () => {}) {
  const wrap = (method) => async (key, bytes) => {
    await hook(method, key);
    const result = await store[method](key, bytes);
    await after(method, key);
    return result;
  };
  async function* list(folder, from) {
    await hook("list", folder);
    yield* store.list(folder, from);
  }
  return {
    location: store.location,
    get: wrap("get"),
    put: wrap("put"),
    create: wrap("create"),
    remove: wrap("remove"),
    list,
  };
}

let runs = 0;

/** An archive and a place for results, in stores that can do no more than S3 can. */
export async function createWorld(files) {
  const [archive, out] = [createMemoryStore("archive"), createMemoryStore("out")];
  for (const [name, bytes] of files) await archive.put(name, bytes);
  const json = async (key) => JSON.parse(Buffer.from((await out.get(key)) ?? "null").toString());

  /**
   * Runs the stages as the state machine does: each call is tried `attempts` times and then given up. `isCold` gives
   * each call a new worker, and `loses(stage, input)` says which calls never arrive.
   */
  async function run(
    request = {},
    { stores = {}, attempts = 1, atOnce = 1, isCold = false, loses = () => false } = {},
  ) {
    const open = async (location) => ({ archive, out, ...stores })[location];
    const warm = { open, cache: new Map() };
    const calls = [];
    async function call(stage, input, isVital) {
      calls.push({ stage, ...input });
      for (let attempt = 1; !loses(stage, input); attempt++) {
        try {
          return await stages[stage](isCold ? { open, cache: new Map() } : warm, input);
        } catch (error) {
          if (!error.message.includes("injected") || (isVital && attempt >= attempts)) throw error;
          if (attempt >= attempts) break;
        }
      }
      return undefined;
    }
    const input = { run: `run-${++runs}`, request: parseRequest({ archive: "archive", out: "out", ...request }) };
    const plan = await call("planRun", input, true);
    const names = ["planDay", "runStationTask", "advanceDay", "runNetworkStep"];
    const executor = Object.fromEntries(names.map((stage) => [stage, (ref) => call(stage, ref)]));
    await driveDays(executor, plan, { days: atOnce, tasks: atOnce });
    const outcome = await call("summarize", { out: "out", run: plan.run }, true);
    return { ...outcome, callsOf: (name) => calls.filter(({ stage }) => stage === name) };
  }

  /** By key, the hash of every result. */
  async function results() {
    const keys = (await listAll(out, "")).map(({ key }) => key).filter((key) => !key.startsWith(".zerodiff/"));
    return Object.fromEntries(await Promise.all(keys.map(async (key) => [key, sha256(await out.get(key))])));
  }
  const station = (name, day = "061") => json(`2024/${day}/stations/${name}/solution.json`);
  const network = (day = "061") => json(`2024/${day}/network/solution.json`);
  return { archive, out, run, results, json, station, network };
}

/** The results of one undisturbed run. */
export async function cleanResults(files, request) {
  const world = await createWorld(files);
  await world.run(request);
  return world.results();
}

export const codesOf = (warnings) => warnings.map(({ code }) => code);
