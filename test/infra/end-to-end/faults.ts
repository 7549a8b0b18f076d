import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import * as lambda from "@aws-sdk/client-lambda";
import { afterEach, beforeAll, expect, it, vi } from "vitest";
import { USAGE } from "../../../cli/cloud/cost.ts";
import { createS3Store } from "../../../lambdas/s3-store.ts";
import { simulateInto } from "../support/cloud.ts";

const [STATIONS, DAYS] = [4, 1];

export function faultCases(cloud) {
  let archive: string;
  let clean: object;
  let cleanCalls: object[];
  let client: lambda.LambdaClient;
  let FunctionName: string;
  const placesOf = (name) => ({ archive, out: cloud.places(name).out });

  beforeAll(async () => {
    archive = cloud.places("faults").archive;
    await simulateInto(createS3Store(archive), {
      stations: STATIONS,
      days: DAYS,
      systems: "G",
      signals: "dual",
      hours: 4,
    });
    const before = cloud.proxy.calls.length;
    await cloud.succeed(placesOf("clean"));
    cleanCalls = cloud.proxy.calls.slice(before);
    clean = await cloud.results(placesOf("clean").out);
    expect(Object.keys(clean)).toContain("2024/061/network/solution.json");
    client = new lambda.LambdaClient();
    const { Functions } = await client.send(new lambda.ListFunctionsCommand({}));
    FunctionName = Functions.find(({ Description }) => Description === "zerodiff station").FunctionName;
  });
  afterEach(() => {
    cloud.proxy.faultOf = undefined;
  });

  async function expectCleanResults(name) {
    await cloud.succeed(placesOf(name));
    expect(await cloud.results(placesOf(name).out)).toEqual(clean);
  }

  /** The emulator's children are the functions' processes. */
  function crashFunctions() {
    const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
    for (const [pid, parent, state] of rows.map((row) => row.trim().split(/\s+/))) {
      if (Number(parent) === cloud.emulator.pid && !state.startsWith("Z")) process.kill(Number(pid), "SIGKILL");
    }
  }

  it("a clean run reads each product once, and makes about the requests that the dry run charges for", () => {
    const orbitReads = cleanCalls.filter(({ path }) => path.includes("/archive/") && path.includes(".SP3"));
    expect(orbitReads.map(({ caller }) => caller)).toEqual(["plan"]);
    const perDay = cleanCalls.filter(({ caller }) => caller !== "summary");
    const billed = perDay.filter(({ method, isList }) => method === "PUT" || isList).length;
    const charged = STATIONS * USAGE.stationDay.putsOrLists + DAYS * USAGE.day.putsOrLists;
    expect(billed / charged).toBeGreaterThan(0.7);
    expect(billed / charged).toBeLessThan(1.3);
  });

  it("rides out S3 errors, throttling, lost answers and cut bodies in every fifth request", async () => {
    const faults = ["slow-down", "internal-error", "reset", "lost-answer"];
    const injected = [];
    let count = 0;
    cloud.proxy.faultOf = ({ method, isList }) => {
      if (++count % 5 !== 0) return undefined;
      const own = method === "PUT" ? ["conflict"] : method === "GET" && !isList ? ["cut-body"] : [];
      const choices = [...own, ...faults];
      // The rarest so far, so that each kind occurs.
      const timesOf = (fault) => injected.filter((other) => other === fault).length;
      return injected[injected.push(choices.sort((a, b) => timesOf(a) - timesOf(b))[0]) - 1];
    };
    await expectCleanResults("errors");
    expect(new Set(injected).size).toBe(6);
  });

  it("rides out a crash of each function in the middle of its writes", async () => {
    const crashAt = {
      plan: /products\.bin$/,
      station: /S002.*solution\.json$/,
      network: /network\/.*\.BIA/,
      summary: /summary\.json$/,
    };
    cloud.proxy.faultOf = ({ caller, method, path }) => {
      if (method !== "PUT" || !crashAt[caller]?.test(path)) return undefined;
      delete crashAt[caller];
      crashFunctions();
      return "reset";
    };
    await expectCleanResults("crashes");
    expect(crashAt).toEqual({});
  });

  // MiniStack hides the name of this error, so there a task gets only the two retries of a crash, and the run may fail.
  it("recovers from a throttled function", async () => {
    await client.send(new lambda.PutFunctionConcurrencyCommand({ FunctionName, ReservedConcurrentExecutions: 0 }));
    const before = cloud.proxy.calls.length;
    const calls = () => cloud.proxy.calls.slice(before);
    const running = cloud.execute(placesOf("throttled"));
    try {
      await vi.waitUntil(() => calls().some(({ path }) => path.endsWith("/work.json")), 120_000);
      await sleep(2000);
      expect(calls().filter(({ caller }) => caller === "station")).toEqual([]);
    } finally {
      await client.send(new lambda.DeleteFunctionConcurrencyCommand({ FunctionName }));
      await running;
    }
    await expectCleanResults("throttled");
  });

  it("recovers from a time-out", async () => {
    async function setLimit(Timeout) {
      await client.send(new lambda.UpdateFunctionConfigurationCommand({ FunctionName, Timeout }));
      await lambda.waitUntilFunctionUpdatedV2({ client, maxWaitTime: 120, maxDelay: 1 }, { FunctionName });
    }
    let hung: { lastedMs?: number };
    cloud.proxy.faultOf = (call) => {
      if (hung || call.caller !== "station") return undefined;
      hung = call;
      return "hang";
    };
    // On a slow machine other calls meet this limit too, and the run may fail.
    await setLimit(5);
    await cloud.execute(placesOf("timed-out"));
    await setLimit(900);
    // The function was ended: its S3 client would have waited for a minute.
    expect(hung.lastedMs).toBeLessThan(50_000);
    await expectCleanResults("timed-out");
  });

  it("fails a run with a lasting fault, shows no partial products, and heals on a rerun", async () => {
    const places = placesOf("lasting");
    cloud.proxy.faultOf = ({ method, path }) =>
      method === "PUT" && /network\/.*\.BIA/.test(path) ? "denied" : undefined;
    expect(await cloud.execute(places)).toMatchObject({ status: "FAILED", error: "task-failed" });
    expect(Object.keys(await cloud.results(places.out))).not.toContain("2024/061/network/solution.json");
    cloud.proxy.faultOf = undefined;
    expect(await cloud.succeed(places)).toMatchObject({ reused: STATIONS, networks: 1 });
    expect(await cloud.results(places.out)).toEqual(clean);
  });

  it("carries on without a station whose task is lost, and takes it in on a rerun", async () => {
    const places = placesOf("lost");
    cloud.proxy.faultOf = ({ caller, path }) => (caller === "station" && path.includes("S003") ? "denied" : undefined);
    expect(await cloud.execute(places)).toMatchObject({ status: "FAILED", error: "task-failed" });
    expect((await cloud.json(places.out, "summary.json")).solved).toBe(STATIONS - 1);
    cloud.proxy.faultOf = undefined;
    await expectCleanResults("lost");
  });

  it("gives the same results when it runs twice at once", async () => {
    await Promise.all([cloud.succeed(placesOf("twice")), cloud.succeed(placesOf("twice"))]);
    expect(await cloud.results(placesOf("twice").out)).toEqual(clean);
  });
}
