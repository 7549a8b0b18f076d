import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { rms } from "../../../core/base/statistics.ts";
import type { NetworkSolution } from "../../../core/network/solution.ts";
import { dataPath } from "../../real-data.ts";

export const MGEX = "mgex-2016-005";

/** The arguments of `run` for the one day of `igs-2011-282` that has all its stations. */
export const fiveStations = () => [
  ...["run", "--archive", dataPath("igs-2011-282/archive")],
  ...["--from", "2011-282", "--to", "2011-282", "--outputs", "none"],
];

export const readNetwork = (out: string, day = "2016/005"): NetworkSolution =>
  JSON.parse(readFileSync(join(out, day, "network/solution.json"), "utf8"));

/** Copies an archive to `folder`, with every clock of its SP3 files marked as absent. */
export function blankClocks(archive: string, folder: string): string {
  for (const part of ["obs", "products"]) {
    mkdirSync(join(folder, part), { recursive: true });
    for (const name of readdirSync(join(archive, part))) {
      const [from, to] = [archive, folder].map((root) => join(root, part, name));
      if (name.endsWith(".sp3.gz")) {
        const text = gunzipSync(readFileSync(from)).toString("latin1");
        writeFileSync(to.slice(0, -3), text.replace(/^(P.{45}).{14}/gm, "$1 999999.999999"));
      } else if (!existsSync(to)) copyFileSync(from, to);
    }
  }
  return folder;
}

/** The arguments of `run` for the network without `leftOut`, and of `ppp` for that station with the run's products. */
export function leftOutCommands(archive: string, leftOut: string, flags: string[] = []) {
  const files = readdirSync(join(archive, "obs"));
  const others = files.map((name) => name.slice(0, 4).toUpperCase()).filter((name) => name !== leftOut);
  const own = files.find((name) => name.toUpperCase().startsWith(leftOut)) as string;
  const models = readdirSync(join(archive, "products")).filter((name) => /\.(atx|blq|erp)/i.test(name));
  const strategy = [...flags, "--ambiguities", "fixed", "--outputs", "none"];
  return {
    network: ["run", "--archive", archive, "--stations", others.join(), "--estimate", "clocks", ...strategy],
    station: (out: string) => [
      ...["ppp", join(archive, "obs", own), ...strategy, "--products", join(out, "2016/005/network")],
      ...models.map((name) => join(archive, "products", name)),
    ],
  };
}

/** GPS P1 − P2 of the receivers against a CODE file of stations. C1C stands in where a receiver has no C1W. */
export function receiverBiasErrorNs({ biases }: NetworkSolution, dcbPath: string): { rms: number; count: number } {
  const lines = gunzipSync(readFileSync(dcbPath)).toString("latin1").split("\n");
  const errors = lines.flatMap((line) => {
    const own = biases.receivers.filter(
      ({ station, system }) => line.startsWith(`${system}     ${station.slice(0, 4)}`) && system === "G",
    );
    const valueNs = (code: string) => own.find((row) => row.code === code)?.valueNs;
    const [first, second] = [valueNs("C1W") ?? valueNs("C1C"), valueNs("C2W")];
    return first === undefined || second === undefined ? [] : first - second - Number(line.slice(26, 36));
  });
  return { rms: rms(errors), count: errors.length };
}
