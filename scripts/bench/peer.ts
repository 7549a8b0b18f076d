import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readObservations, writeObservations } from "../../core/formats/observations/index.ts";
import { measureProcess } from "./command.ts";

/** Static PPP on GPS, GLONASS and Galileo with two frequencies, a 7° cut-off, gradients, tides and ocean loading. */
const OPTIONS = `pos1-posmode=ppp-static
pos1-frequency=l1+l2
pos1-elmask=7
pos1-navsys=13
pos1-ionoopt=dual-freq
pos1-tropopt=est-ztdgrad
pos1-sateph=precise
pos1-tidecorr=otl
pos1-posopt1=on
pos1-posopt2=on
pos1-posopt3=precise
pos2-armode=off
out-solformat=xyz
ant1-anttype=*`;

/** Unpacks an archive of one station-day into `folder`. Returns a function that runs RTKLIB on it and gives CPU seconds. */
export function preparePeer(archive: string, folder: string): () => number {
  if (spawnSync("rnx2rtkp", ["-?"]).error) throw new Error("There is no rnx2rtkp. Install Debian's rtklib package.");
  const products = readdirSync(join(archive, "products")).map((name) => {
    const path = join(folder, name.replace(/\.gz$/, ""));
    writeFileSync(path, gunzipSync(readFileSync(join(archive, "products", name))));
    return path;
  });
  const [name] = readdirSync(join(archive, "obs"));
  const observations = join(folder, "station.rnx");
  const file = readObservations(name, readFileSync(join(archive, "obs", name)), () => {});
  writeFileSync(observations, writeObservations(file, { version: 3.04 }));

  const matching = (pattern: RegExp) => products.filter((path) => pattern.test(path));
  const [antex] = matching(/\.atx$/i);
  const config = join(folder, "ppp.conf");
  writeFileSync(
    config,
    `${OPTIONS}\nfile-satantfile=${antex}\nfile-rcvantfile=${antex}\nfile-blqfile=${matching(/\.blq$/i)[0]}\n`,
  );
  const solution = join(folder, "station.pos");
  const args = ["-k", config, "-o", solution, observations, ...matching(/\.(rnx|sp3|clk)$/i)];

  return () => {
    const { cpuS } = measureProcess(["rnx2rtkp", ...args]);
    const solved = readFileSync(solution, "utf8")
      .split("\n")
      .filter((line) => /^\d/.test(line)).length;
    if (solved < 0.9 * file.offsetS.length) throw new Error(`rnx2rtkp solved only ${solved} epochs`);
    return cpuS;
  };
}
