import { beforeAll, expect, it } from "vitest";
import { listAll } from "../../../core/pipeline/records.ts";
import { createS3Store } from "../../../lambdas/s3-store.ts";
import { simulateInto } from "../support/cloud.ts";

export function commandCases(cloud) {
  const flagsFor = (name) => ["--archive", cloud.places("commands").archive, "--out", cloud.places(name).out];
  const json = async (...args) => JSON.parse((await cloud.control(...args, "--json")).stdout);

  beforeAll(() =>
    simulateInto(
      createS3Store(cloud.places("commands").archive),
      { stations: 3, days: 2, systems: "G", signals: "dual", hours: 4 },
      (key, bytes) => (/S003.*2024062/.test(key) ? Buffer.from("<!DOCTYPE html><html>Please log in</html>") : bytes),
    ),
  );

  it("estimates without writing, runs, reports rejections by reason, and then finds nothing to do", async () => {
    const dry = await cloud.control("submit", ...flagsFor("first"), "--dry-run");
    expect(dry.stdout).toMatch(/To do: 6 station-days on 2 days.*Total +\$0\.\d+/s);
    expect(await listAll(createS3Store(cloud.places("first").out), "")).toEqual([]);

    const run = await cloud.control("submit", ...flagsFor("first"), "--name", "first", "--wait");
    expect(run.status, run.stderr).toBe(0);
    expect(run.stdout).toMatch(
      /^first: succeeded.*\n2 of 2 days done: 5 solved, 1 rejected, of 6 station-days\n +1 {2}[a-z-]+ {2}\w/,
    );
    expect((await json("status")).map(({ name }) => name)).toContain("first");
    expect((await json("submit", ...flagsFor("first"), "--dry-run")).work).toMatchObject({
      stationDays: 6,
      stationDaysToDo: 0,
    });

    const again = await cloud.control("submit", ...flagsFor("other"), "--name", "first");
    expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining("execution-exists") });
  });

  it("fails a run that would overwrite another strategy's results, or that rejects too many", async () => {
    const conflict = await cloud.control("submit", ...flagsFor("first"), "--cutoff", "20", "--wait");
    expect(conflict).toMatchObject({ status: 1, stdout: expect.stringContaining("[strategy-conflict]") });
    const strict = await cloud.execute({ ...cloud.places("commands"), from: "2024-062", strategy: { maxRejected: 0 } });
    expect(strict).toMatchObject({ status: "FAILED", error: "too-many-rejections" });
  });

  it("fails an execution whose input is wrong, with the reason", async () => {
    expect(await cloud.execute({ strategy: { setup: "raw-lnik" } })).toMatchObject({
      status: "FAILED",
      error: "invalid-option",
      cause: expect.stringContaining("raw-link"),
    });
    expect(await cloud.execute({ out: cloud.stack.Archive })).toMatchObject({ error: "outside-deployment" });
  });

  it("names what does not exist", async () => {
    expect((await cloud.control("status", "nothing")).stderr).toContain("unknown-execution");
    expect((await cloud.command("status", "--state-machine", "nothing")).stderr).toContain("not-deployed");
  });

  it("stops a run, and finishes it when it is submitted again", async () => {
    const input = { archive: cloud.places("commands").archive, out: cloud.places("stopped").out };
    // The execution must still be running when the command has started up.
    const release = cloud.hold();
    await cloud.control("submit", ...flagsFor("stopped"), "--name", "stopped");
    const stop = await cloud.control("stop", "stopped");
    release();
    expect(stop.stderr).toContain("Stopped");
    expect((await json("status", "stopped")).state).toBe("aborted");
    await cloud.succeed(input);
    expect(await cloud.results(input.out)).toEqual(await cloud.results(cloud.places("first").out));
  });
}
