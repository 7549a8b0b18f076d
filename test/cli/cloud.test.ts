import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it } from "vitest";
import { estimateCost } from "../../cli/cloud/cost.ts";
import { secondsLeft } from "../../cli/cloud/status.ts";
import { settingsOf } from "../../core/pipeline/strategy.ts";
import { isolatedEnvironment } from "../../scripts/emulator/environment.ts";
import { zerodiff } from "../support/cli.ts";

// The commands themselves run in test/infra/end-to-end/commands.ts.

describe("the time left", () => {
  it("takes its pace only from station-days that had to be solved", () => {
    expect(secondsLeft({ stationDays: 1000, solved: 590, rejected: 10, reused: 500 }, 50)).toBe(200);
    expect(secondsLeft({ stationDays: 1000, solved: 500, rejected: 0, reused: 500 }, 50)).toBeUndefined();
  });

  it("is not negative when days hold more stations than the run asked for", () => {
    expect(secondsLeft({ stationDays: 10, solved: 40, rejected: 0, reused: 35 }, 50)).toBe(0);
  });
});

describe("the cost", () => {
  const deployment = {
    memoryMb: { plan: 3008, station: 1769, network: 10_240 },
    dayConcurrency: 8,
    stationConcurrency: 25,
  };
  const work = { days: 100, stationDays: 50_000, daysToDo: 100, stationDaysToDo: 50_000, filesListed: 50_400 };
  const costOf = (changes, strategy = {}) => estimateCost({ ...work, ...changes }, settingsOf(strategy), deployment);

  it("charges $0.025 for 1,000 transitions, and at least one for each station-day", () => {
    const { amount, usd } = costOf({}).items.find(({ item }) => item === "Step Functions");
    expect(amount).toBeGreaterThan(50_000);
    expect(usd / amount).toBeCloseTo(0.025 / 1000, 12);
  });

  it("counts the storage of new results apart, by the outputs", () => {
    const [all, none] = [{}, { outputs: [] }].map((strategy) => costOf({}, strategy).storage);
    expect(all.usdPerMonth / all.gb).toBeCloseTo(0.023, 6);
    expect(none.gb).toBeLessThan(all.gb);
    expect(costOf({ daysToDo: 0, stationDaysToDo: 0 }).storage.gb).toBe(0);
  });

  it("is small for a rerun, and grows with what the network estimates", () => {
    expect(costOf({ daysToDo: 0, stationDaysToDo: 0 }).usd).toBeLessThan(0.05 * costOf({}).usd);
    expect(costOf({}, { estimate: ["orbits"] }).usd).toBeGreaterThan(costOf({}, { estimate: ["clocks"] }).usd);
  });
});

describe("without AWS", () => {
  it.each([
    ["an emulator that has stopped", {}, /ECONNREFUSED/],
    ["no region", { AWS_REGION: undefined, AWS_DEFAULT_REGION: undefined }, /Region is missing/],
    ["no credentials", { AWS_ACCESS_KEY_ID: undefined }, /credentials/],
  ])("a command explains %s", async (_, changes, cause) => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const env = { ...isolatedEnvironment(`http://127.0.0.1:${server.address().port}`), ...changes };
    await once(server.close(), "close");
    const { status, stderr } = await zerodiff(["status"], { env });
    expect(status).toBe(1);
    expect(stderr).toMatch(cause);
    expect(stderr).toMatch(/^error: [^\n]*\[aws-unavailable\]\n$/);
  });
});
