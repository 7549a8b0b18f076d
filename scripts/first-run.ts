// `npm start`: simulates a small archive, processes it with the built command, and sets the results against the truth.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { localFrame, toEnu, toGeodetic } from "../core/base/geodetic.ts";
import { rms } from "../core/base/statistics.ts";
import { parseDay } from "../core/base/time.ts";
import { subtract, type Vec3 } from "../core/base/vector.ts";
import { stationFolder } from "../core/pipeline/layout.ts";

const root = resolve(import.meta.dirname, "..");
const command = join(root, "dist/zerodiff.js");
const out = process.argv[2] ?? "out/first-run";
const results = join(out, "results");

function zerodiff(...args: string[]): void {
  console.log(`\n$ zerodiff ${args.join(" ")}`);
  const { status } = spawnSync(process.execPath, [command, ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

console.log("All data in this run is SIMULATED: seeded, with noise, slips, outliers and biases, and a known truth.");
rmSync(results, { recursive: true, force: true });
zerodiff("simulate", "--out", out, "--stations", "6", "--days", "2", "--systems", "GE", "--interval", "600");
zerodiff("run", "--archive", join(out, "archive"), "--out", results);

const errorsMm = new Map<string, Vec3[]>();
for (const line of readFileSync(join(out, "truth/positions.csv"), "utf8").trim().split("\n").slice(1)) {
  const [station, date, x, y, z] = line.split(",");
  const trueM: Vec3 = [Number(x), Number(y), Number(z)];
  const folder = join(results, stationFolder(parseDay(date) as number, station));
  const { position, reason } = JSON.parse(readFileSync(join(folder, "solution.json"), "utf8"));
  if (!position) throw new Error(`${station} was rejected on ${date}: ${reason.message}`);
  const [e, n, u] = toEnu(localFrame(toGeodetic(trueM)), subtract([position.x, position.y, position.z], trueM));
  errorsMm.set(station, [...(errorsMm.get(station) ?? []), [e * 1e3, n * 1e3, u * 1e3]]);
}

const row = (name: string, errors: Vec3[]) =>
  name.padEnd(8) +
  [0, 1, 2]
    .map((axis) =>
      rms(errors.map((error) => error[axis]))
        .toFixed(1)
        .padStart(8),
    )
    .join("");
console.log("\nRMS error of the daily positions against the simulated truth, in mm:\n");
console.log("station     east   north      up");
for (const [station, errors] of errorsMm) console.log(row(station, errors));
console.log(row("all", [...errorsMm.values()].flat()));

console.log(`
That was simulated data. For a real archive (any tree of RINEX, SP3, clock and ANTEX files):

  node ${relative(".", command)} run --archive path/to/archive --out out/real

Station solutions  ${join(results, "YYYY/DDD/stations")}
Network products   ${join(results, "YYYY/DDD/network")}
Report             ${resolve(results, "index.html")}`);
