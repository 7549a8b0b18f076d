/**
 * Prints the network figures of docs/validation.md. Build first.
 *
 * usage: tsx scripts/validation/network.ts [real] [left-out] [simulated]
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { adjustCore } from "../../core/network/core.ts";
import { dataPath, score } from "../real-data.ts";
import { print, runParts, scratchFolder, zerodiff } from "./harness.ts";
import { blankClocks, fiveStations, leftOutCommands, MGEX, readNetwork, receiverBiasErrorNs } from "./network/real.ts";
import { countWrongIntegers, networkInput, simulateNetwork } from "./network/simulated.ts";

const folder = scratchFolder();

function runInto(name: string, args: string[]): string {
  const out = join(folder, name);
  zerodiff(...args, "--out", out);
  return out;
}

function real(): void {
  const archive = dataPath(MGEX, "archive");
  for (const ambiguities of ["float", "fixed"]) {
    const out = runInto(ambiguities, ["run", "--archive", archive, "--ambiguities", ambiguities]);
    print(`${ambiguities}, coordinates (mm)`, score("network", out, MGEX));
    print(`${ambiguities}, satellite biases (ns)`, score("biases", out, MGEX));
    print(
      `${ambiguities}, receiver biases (ns)`,
      receiverBiasErrorNs(readNetwork(out), dataPath(MGEX, "reference/P1P21601_ALL.DCB.gz")),
    );
    print(`${ambiguities}, ambiguities`, readNetwork(out).ambiguities);
  }

  const blanked = blankClocks(archive, join(folder, "archive"));
  for (const [apriori, input] of [
    ["broadcast", blanked],
    ["precise", archive],
  ]) {
    const out = runInto(apriori, ["run", "--archive", input, "--estimate", "clocks", "--outputs", "none"]);
    print(`clocks from ${apriori} ones (ns)`, score("clocks", out, MGEX));
    print(`clocks from ${apriori} ones, coordinates (mm)`, score("network", out, MGEX));
  }

  const out = runInto("tec", [...fiveStations(), "--network", "raw-constrained"]);
  for (const { station, ionexDifferenceM } of readNetwork(out, "2011/282").stations)
    print(`${station} against IONEX (m on L1)`, ionexDifferenceM);
}

function leftOut(): void {
  for (const station of ["BRST", "BRUX", "M0SE", "MYVA", "NICO", "ROAP", "ZIMJ"]) {
    const commands = leftOutCommands(dataPath(MGEX, "archive"), station, ["--systems", "GE"]);
    const alone = runInto(station, commands.station(runInto("others", [...commands.network, "--overwrite"])));
    const solution = JSON.parse(readFileSync(join(alone, "2016/005/stations", station, "solution.json"), "utf8"));
    print(`${station} alone, with the others' clocks and biases`, solution.ambiguities);
  }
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

await runParts({ real, "left-out": leftOut, simulated });
