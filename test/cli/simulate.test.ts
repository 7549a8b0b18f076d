import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readJson, scratchFolders, zerodiff } from "../support/cli.ts";

const scratch = scratchFolders();
const simulate = (out, flags) =>
  zerodiff(["simulate", "--out", out, "--systems", "G", "--hours", "1", ...flags.split(" ")]);

it("replaces an earlier simulation, but never touches another archive", async () => {
  const out = scratch();
  for (const flags of ["--stations 3", "--stations 1"]) expect((await simulate(out, flags)).status).toBe(0);
  expect(readdirSync(join(out, "archive/obs/2024/061"))).toHaveLength(1);

  const real = scratch();
  mkdirSync(join(real, "archive"));
  writeFileSync(join(real, "archive/brux0050.16o"), "");
  const { status, stderr } = await simulate(real, "--stations 1");
  expect([status, stderr]).toEqual([1, expect.stringContaining("[simulation-folder-in-use]")]);
  expect(readdirSync(join(real, "archive"))).toEqual(["brux0050.16o"]);
});

it.each(["--stations many", "--stations 0", "--moving S001", "--extras weather", "--truth absent.sp3"])(
  "takes %s for wrong usage",
  async (flags) => {
    expect((await simulate(scratch(), flags)).status).toBe(2);
  },
);

it("has a first run that labels its data, meets the truth, and ends with the report", () => {
  const out = scratch();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "scripts/first-run.ts", out], {
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/SIMULATED[\s\S]*run --archive path\/to\/archive/);
  const errorsMm = /^all +(\S+) +(\S+) +(\S+)$/m.exec(stdout).slice(1).map(Number);
  expect(Math.hypot(...errorsMm)).toBeLessThan(4);
  expect(readJson(out, "results/2024/061/network/solution.json").stations).toHaveLength(6);
  const report = join(out, "results/index.html");
  expect(stdout.trimEnd().endsWith(report) && existsSync(report)).toBe(true);
});
