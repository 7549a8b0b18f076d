import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BIN, readJson, resultHashes, scratchFolders, start, zerodiff } from "../support/cli.ts";
import { nameIn, tinyArchive } from "../support/pipeline.ts";

const newFolder = scratchFolders();
const files = tinyArchive();

function folderWith(contents, folder = newFolder()) {
  for (const [name, bytes] of contents) fs.writeFileSync(join(folder, name), bytes);
  return folder;
}

const archive = folderWith(files);
const runArgs = (out, ...more) => ["run", "--archive", archive, "--out", out, ...more];
const cleanOut = newFolder();
const first = await zerodiff(runArgs(cleanOut, "--jobs", "1"));
const clean = resultHashes(cleanOut);
const observations = (station) => join(archive, nameIn(files, new RegExp(`^${station}.*061`)));
const leftOvers = (out) => ["runs", "staging"].flatMap((name) => fs.readdirSync(join(out, ".zerodiff", name)));

describe("zerodiff run", () => {
  it("writes the layout of the results, with progress on standard error only", () => {
    expect(first).toMatchObject({ status: 0, stdout: "" });
    expect(first.stderr).toMatch(
      /\[6\/6\] 2024-03-02 S003 solved[\s\S]*6 solved; 0 rejected; network products for 2 days/,
    );
    expect(Object.keys(clean)).toEqual(
      expect.arrayContaining([
        "2024/061/stations/S001/solution.json",
        "2024/061/stations/S001/epochs.csv",
        "2024/061/stations/S001/plots.html",
        "2024/062/network/solution.json",
        "2024/062/network/ZDF0MGXFIN_20240620000_01D_01D_SOL.SNX.gz",
        "2024/062/network/ZDF0MGXFIN_20240620000_01D_01D_OSB.BIA.gz",
        "summary.json",
        "index.html",
      ]),
    );
  });

  it("records the strategy, the software and the hash of every input", () => {
    const { strategy, software, inputs } = readJson(cleanOut, "2024/061/stations/S001/solution.json");
    expect([strategy.setup, software.version]).toEqual(["raw-link", readJson(BIN, "../../package.json").version]);
    const hashes = resultHashes(archive);
    expect(inputs).toHaveLength(8);
    for (const { name, sha256 } of inputs) expect(sha256).toBe(hashes[name]);
  });

  it("does not take its own results for input when they lie inside the archive", async () => {
    const nested = folderWith(files);
    fs.cpSync(cleanOut, join(nested, "results"), { recursive: true });
    const args = ["run", "--archive", nested, "--out", join(nested, "results"), "--jobs", "1"];
    expect((await zerodiff(args)).stderr).toContain("6 already current");
    expect(resultHashes(join(nested, "results"))).toEqual(clean);
  });

  it("prints the work of a dry run, and writes nothing", async () => {
    const out = join(newFolder(), "out");
    expect((await zerodiff(runArgs(out, "--dry-run", "--from", "2024-03-02"))).stdout).toMatch(
      /To do, at most: +3 station-days on 1 day/,
    );
    expect(fs.existsSync(out)).toBe(false);
  });

  it("ends with status 1 when nothing is solved", async () => {
    const args = [
      "run",
      "--archive",
      folderWith([...files].filter(([name]) => !name.includes("SP3"))),
      "--out",
      newFolder(),
      "--jobs",
      "1",
    ];
    expect(await zerodiff(args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no-orbits \(6\)[\s\S]*\[nothing-solved\]/),
    });
  });

  it.each([
    [["run", "--archve", archive, "--out", "x"], "Did you mean --archive?"],
    [runArgs("x", "--elevation-cutoff=5"), "Did you mean"],
    [runArgs("x", "--ambiguities", "fix"), "did you mean fixed?"],
    [runArgs("x", "--from", "1.3.2024"), "a date such as"],
    [runArgs("x", "--jobs", "0"), "whole number"],
    [runArgs("x", "--frame", "none.snx"), "no such file"],
    [runArgs(cleanOut, "--kinematic"), "--overwrite"],
    [["run", "--archive", "nowhere", "--out", "x"], "nowhere: there is no such file or folder"],
    [["run", "--out", "x"], "--archive"],
    [["rnu"], "Did you mean run?"],
    [[], "Examples:"],
  ])("ends with status 2 for wrong usage, case %#", async (args, message) => {
    const cwd = newFolder();
    expect(await zerodiff(args, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(fs.readdirSync(cwd)).toEqual([]);
  });
});

describe("zerodiff ppp", () => {
  const ppp = (out, ...more) => zerodiff(["ppp", ...more, "--products", archive, "--out", out, "--jobs", "1"]);

  it("gives run's station result, and nothing of the network", async () => {
    const out = newFolder();
    expect((await ppp(out, observations("S001"))).status).toBe(0);
    const key = "2024/061/stations/S001/epochs.csv";
    expect(resultHashes(out)[key]).toBe(clean[key]);
    expect(Object.keys(resultHashes(out)).filter((path) => /network|contribution|S002/.test(path))).toEqual([]);

    expect((await ppp(out, observations("S001"), "--cutoff", "20")).status).toBe(2);
    expect((await ppp(out, observations("S002"), "--cutoff", "20")).status).toBe(0);
    expect(readJson(out, "summary.json").stations.map(({ station }) => station)).toEqual(["S001", "S002"]);
    expect(resultHashes(out)[key]).toBe(clean[key]);
  });

  it("takes orbits, clocks and biases from the results of a run", async () => {
    const [network, out] = [newFolder(), newFolder()];
    await zerodiff(runArgs(network, "--to", "2024-061", "--estimate", "clocks", "--jobs", "1"));
    await zerodiff(["ppp", observations("S001"), "--products", network, archive, "--out", out]);
    const { status, inputs } = readJson(out, "2024/061/stations/S001/solution.json");
    const own = inputs.flatMap(({ name }) => /^ZDF.*_(\w+\.\w+)\.gz$/.exec(name)?.[1] ?? []);
    expect([status, own.sort()]).toEqual(["solved", ["CLK.CLK", "ORB.SP3", "OSB.BIA"]]);
  });

  it("takes files of any name, and says what a wrong one is", async () => {
    const [rover, orbits, antex] = [/^S001.*061/, /061.*SP3/, /atx/].map((pattern) =>
      files.get(nameIn(files, pattern)),
    );
    const cwd = folderWith([
      ["rover", rover],
      ["orbits", orbits],
      ["antennas", antex],
    ]);
    const { status, stderr } = await zerodiff(
      ["ppp", "rover", "orbits", "--products", "orbits", "antennas", "--out", "."],
      { cwd },
    );
    expect([status, readJson(cwd, "2024/061/stations/S001/solution.json").status]).toEqual([0, "solved"]);
    expect(stderr).toContain("orbits: it holds orbits, not observations");
    expect(stderr).toMatch(/^warning: rover: .*\[no-pole-tide\]$/m);
  });

  it("loads no package for one station, and the thread pool only for more", () => {
    const hook = `import { createRequire } from "node:module";
      process.on("exit", () => console.log(Object.keys(createRequire("/").cache).join("\\n")));`;
    const loaded = (...stations) => {
      const args = ["ppp", ...stations.map(observations), "--products", archive, "--out", newFolder(), "--jobs", "2"];
      const flags = ["--import", `data:text/javascript,${encodeURIComponent(hook)}`];
      return spawnSync(process.execPath, [...flags, BIN, ...args], { encoding: "utf8" }).stdout;
    };
    expect(loaded("S001").trim()).toBe("");
    const forTwo = loaded("S001", "S002");
    expect(forTwo).toContain("piscina");
    expect(forTwo).not.toMatch(/aws/);
  });
});

describe("after trouble, a rerun leaves a clean run's results", () => {
  async function expectHealed(out, jobs) {
    expect((await zerodiff(runArgs(out, "--jobs", jobs))).status).toBe(0);
    expect(resultHashes(out)).toEqual(clean);
    expect(leftOvers(out)).toEqual([]);
  }

  it("when it is killed at random points", async () => {
    const out = newFolder();
    const signals = [];
    for (const [index, delayMs] of fc.sample(fc.nat(40), { seed: 6, numRuns: 5 }).entries()) {
      const { child, ended } = start(runArgs(out, "--jobs", String(1 + (index % 2))));
      // The time counts from a sign of work, so that the kill falls within the run on a machine of any speed.
      await Promise.race([
        ended,
        new Promise((resolve) => child.stderr.on("data", (text) => / solved/.test(text) && resolve())),
      ]);
      await sleep(delayMs);
      child.kill("SIGKILL");
      signals.push((await ended).signal);
      // Whatever is visible of a solution is final, and so is all that lies beside it.
      const found = resultHashes(out);
      const folders = new Set(
        Object.keys(found).flatMap((path) => /^2024\/\d+\/(network|stations\/\w+)\//.exec(path)?.[0] ?? []),
      );
      const within = (hashes) =>
        Object.entries(hashes).filter(([path]) => [...folders].some((folder) => path.startsWith(folder)));
      expect(within(found)).toEqual(within(clean));
    }
    expect(signals.filter(Boolean).length).toBeGreaterThan(1);
    await expectHealed(out, "2");
  });

  it("when it ran twice at once", async () => {
    const out = newFolder();
    const both = await Promise.all([zerodiff(runArgs(out, "--jobs", "2")), zerodiff(runArgs(out, "--jobs", "1"))]);
    expect(both.map(({ status }) => status)).toEqual([0, 0]);
    expect(resultHashes(out)).toEqual(clean);
  });

  it.skipIf(process.platform === "win32")("when the disk was full", async () => {
    const out = newFolder();
    // A limit on the size of a file stands in for the full disk, which only root could arrange.
    const args = ["-c", 'ulimit -f 20; exec "$@"', "sh", process.execPath, BIN, ...runArgs(out, "--jobs", "2")];
    const { status, stderr } = spawnSync("sh", args, { encoding: "utf8" });
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: .*no room to write it.*Free some space.*\[disk-full\]\n$/m);
    await expectHealed(out, "1");
  });
});
