/** CPU time of the product readers on the files of a station-day, after inflation: the first call, and a warm one. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../../core/base/statistics.ts";
import { readAntex } from "../../core/formats/antex.ts";
import { readBlq } from "../../core/formats/blq.ts";
import { readClocks } from "../../core/formats/rinex-clock.ts";
import type { Source } from "../../core/formats/source.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { openSource } from "../../core/formats/unpack.ts";

const folder = join(process.env.ZERODIFF_TEST_DATA ?? "../shared/gnss", "esbc-2020-177/archive/products");
const READERS: Record<string, (source: Source) => unknown> = {
  "GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz": readSp3,
  "GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz": readClocks,
  "igs14.atx.gz": readAntex,
  "FES2004.BLQ.gz": readBlq,
};

for (const [name, read] of Object.entries(READERS)) {
  const source = openSource(name, readFileSync(join(folder, name)), console.warn);
  const [firstMs, ...laterMs] = Array.from({ length: 8 }, () => {
    const before = process.cpuUsage();
    read(source);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000;
  });
  const size = `${(source.bytes.length / 1e6).toFixed(1)} MB`;
  console.log(`${name}: ${size}, first ${firstMs.toFixed(0)} ms, warm ${median(laterMs).toFixed(0)} ms`);
}
