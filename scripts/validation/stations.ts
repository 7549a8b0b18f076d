/** Prints the station figures of docs/validation.md. Build first. */
import { join } from "node:path";
import { score } from "../real-data.ts";
import { print, scratchFolder, zerodiff } from "./harness.ts";
import * as experiments from "./stations/experiments.ts";

const { BOR1, ESBC, IGS, MGEX, score3d, solutions, stations, whole } = experiments;
const folder = scratchFolder();
const done = new Map<string, string>();

const run: experiments.Run = async (args) => {
  const out = done.get(args.join()) ?? join(folder, String(done.size));
  if (!done.has(args.join())) zerodiff(...args, "--out", out);
  done.set(args.join(), out);
  return out;
};

const mgex = await run(stations(MGEX));
print(`${MGEX}, positions (mm)`, score3d("positions", mgex, MGEX));
print(`${MGEX}, GPS only`, score3d("positions", await run(stations(MGEX, "--systems", "G")), MGEX));
print(`${MGEX}, the thesis's settings`, score3d("positions", await run(stations(MGEX, "--preset", "thesis")), MGEX));
print(`${MGEX}, zenith delay (mm)`, score("troposphere", mgex, MGEX));
print(`${MGEX}, errors over sigmas`, experiments.errorsOverSigmas(mgex, MGEX));
const igs = await run(whole(IGS));
print(`${IGS}, repeatability (mm)`, score3d("repeatability", igs, IGS));
print(`${IGS}, positions (mm)`, score3d("positions", igs, IGS));
print(`${IGS}, errors over sigmas`, experiments.errorsOverSigmas(igs, IGS));
const esbc = await run(stations(ESBC));
print("ESBC static (mm)", score3d("positions", esbc, ESBC));
const fixed = await run(stations(BOR1, "--ambiguities", "fixed"));
print("BOR1 fixed (mm)", { ...score3d("positions", fixed, BOR1), ...solutions(fixed)[0].ambiguities });

print("raw-zero less iono-free", await experiments.rawAgainstIonosphereFree(run));
for (const flags of [[], ["--signals", "dual"], ["--systems", "GR"], ["--systems", "GE"], ["--systems", "G"]]) {
  print(`ESBC kinematic ${flags.join(" ")}`, await experiments.kinematicScatter(run, ...flags));
}
print("receiver clocks", await experiments.receiverClocks(run));
print("slant TEC less IONEX", await experiments.tecAgainstIonex(run));
const combined = await run(stations(ESBC, "--setup", "iono-free", "--outputs", "none"));
for (const { system, code, rms, sigma } of [esbc, combined].flatMap((out) => solutions(out)[0].signals)) {
  print(`ESBC residuals of ${system} ${code} (mm)`, { rms: 1000 * rms, zenithNoise: 1000 * sigma });
}
