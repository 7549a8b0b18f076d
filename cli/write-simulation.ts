import { ZerodiffError } from "../core/base/diagnostics.ts";
import { dayOf } from "../core/base/time.ts";
import { readAntex } from "../core/formats/antex.ts";
import { readErp } from "../core/formats/erp.ts";
import { readSp3 } from "../core/formats/sp3.ts";
import type { Store } from "../core/pipeline/store.ts";
import { type SimulationOptions, simulateArchive } from "../core/simulation/index.ts";
import type { SimulationSettings } from "../core/simulation/options.ts";
import { openInput } from "./input-file.ts";
import { openStore } from "./open-store.ts";

type Flags = Omit<SimulationOptions, "truth"> & { out: string; truth?: string[] } & Partial<
    Record<"interval" | "radius" | "orbitError" | "poleError" | "baseline", number>
  >;

const OWN_FILE =
  /\/(SIM0MGXFIN_|\w{4}00SIM_R_|simulated\.)[^/]*$|^truth\/.*(positions|ambiguities|faults|trajectory|temperature)\.csv/;

async function readTruth(paths: readonly string[]): Promise<SimulationSettings["truth"]> {
  const truth: SimulationSettings["truth"] = {};
  for (const path of paths) {
    const input = await openInput(path);
    if (input.format === "sp3") truth.orbits = [...(truth.orbits ?? []), readSp3(input)];
    else if (input.format === "erp") truth.earthRotation = [...(truth.earthRotation ?? []), ...readErp(input)];
    else if (input.format === "antex") truth.antex = readAntex(input);
    else
      throw new ZerodiffError("invalid-option", `--truth takes SP3, ANTEX and ERP, not ${input.format}`, {
        file: path,
      });
  }
  return truth;
}

/** The files of an earlier simulation, which would contradict the new truth if they stayed. */
async function earlierFiles(store: Store): Promise<Set<string>> {
  const keys = new Set<string>();
  for (const folder of ["archive/", "truth/"]) {
    for await (const { key } of store.list(folder)) {
      if (OWN_FILE.test(key)) keys.add(key);
      else throw new ZerodiffError("simulation-folder-in-use", `${key} is not simulated`, { file: store.location });
    }
  }
  return keys;
}

export async function writeSimulation(flags: Flags): Promise<void> {
  const { out, interval, radius, orbitError, poleError, baseline, truth: paths = [], ...same } = flags;
  const truth = await readTruth(paths);
  const orbitDays = truth.orbits?.map(({ timeS }) => dayOf(timeS[timeS.length >> 1]));
  const files = simulateArchive({
    ...same,
    from: same.from ?? (orbitDays && Math.min(...orbitDays)),
    intervalS: interval,
    radiusKm: radius,
    orbitErrorM: orbitError,
    poleErrorMas: poleError,
    baselineM: baseline,
    truth,
  });
  const store = await openStore(out);
  const stale = await earlierFiles(store);
  let [count, size] = [0, 0];
  for (const { path, bytes } of files) {
    await store.put(path, bytes);
    stale.delete(path);
    size += bytes.length;
    if (path.startsWith("archive/obs/") && ++count % 100 === 0) console.error(`Simulated ${count} station-days`);
  }
  await store.remove([...stale]);
  const folder = out.replace(/\/$/, "");
  console.error(
    `Simulated ${count} station-days (${(size / 1e6).toFixed(1)} MB): ${folder}/archive, with the truth in ${folder}/truth`,
  );
}
