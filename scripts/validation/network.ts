/**
 * Prints the network figures of docs/validation.md. Build first.
 *
 * usage: tsx scripts/validation/network.ts [real] [simulated]
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { adjustCore } from "../../core/network/core.ts";
import { dataPath, score } from "../real-data.ts";
import { blankClocks, LEFT_OUT, leftOutCommands, MGEX, readNetwork, receiverBiasErrorNs } from "./network/real.ts";
import { countWrongIntegers, networkInput, simulateNetwork } from "./network/simulated.ts";

const repository = join(import.meta.dirname, "../..");
const print = (label: string, figures: unknown) => console.log(`${label}: ${JSON.stringify(figures)}`);

function real(folder: string): void {
  const zerodiff = (name: string, args: string[]) => {
    const out = join(folder, name);
    execFileSync(process.execPath, [join(repository, "dist/zerodiff.js"), ...args, "--out", out], { stdio: "pipe" });
    return out;
  };
  const archive = dataPath(MGEX, "archive");
  for (const ambiguities of ["float", "fixed"]) {
    const out = zerodiff(ambiguities, ["run", "--archive", archive, "--ambiguities", ambiguities]);
    print(`${ambiguities}, coordinates (mm)`, score("network", out, MGEX));
    print(`${ambiguities}, satellite biases (ns)`, score("biases", out, MGEX));
    print(
      `${ambiguities}, receiver biases (ns)`,
      receiverBiasErrorNs(readNetwork(out), dataPath(MGEX, "reference/P1P21601_ALL.DCB.gz")),
    );
    print(`${ambiguities}, ambiguities`, readNetwork(out).ambiguities);
  }

  const blanked = blankClocks(archive, join(folder, "archive"));
  print(
    "clocks from broadcast ones (ns)",
    score("clocks", zerodiff("clocks", ["run", "--archive", blanked, "--estimate", "clocks"]), MGEX),
  );
  const commands = leftOutCommands(blanked);
  const alone = zerodiff("alone", commands.station(zerodiff("others", commands.network)));
  const solution = JSON.parse(readFileSync(join(alone, "2016/005/stations", LEFT_OUT, "solution.json"), "utf8"));
  print(`${LEFT_OUT} alone, with the others' clocks and biases`, solution.ambiguities);

  const day = ["--from", "2011-282", "--to", "2011-282"];
  const out = zerodiff("tec", [
    "run",
    "--archive",
    dataPath("igs-2011-282/archive"),
    ...day,
    "--network",
    "raw-constrained",
  ]);
  for (const { station, ionexDifferenceM } of readNetwork(out, "2011/282").stations)
    print(`${station} against IONEX (m on L1)`, ionexDifferenceM);
}

function simulated(): void {
  const network = simulateNetwork({ stations: 110, systems: "GE" });
  const passes = new Map(network.stations.map(({ contribution, passes }) => [contribution.station, passes]));
  for (const estimate of ["biases", "clocks"] as const) {
    const { sites, joint } = adjustCore(
      networkInput(network, { ambiguities: "fixed", estimate: [estimate] }),
      network.contributions,
    );
    const { counts, fixes = new Map() } = joint.fixing?.network ?? {};
    const integers = countWrongIntegers(sites, fixes, (station) => passes.get(station) ?? []);
    print(`110 simulated stations, --estimate ${estimate}`, { ...counts, ...integers });
  }
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : ["real", "simulated"];
if (parts.includes("real")) {
  const folder = mkdtempSync(join(tmpdir(), "zerodiff-"));
  try {
    real(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
if (parts.includes("simulated")) simulated();
