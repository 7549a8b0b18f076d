// Prints the figures of docs/validation.md for `zerodiff analyze`: tsx scripts/validation/analysis.ts DATA_SET RESULTS
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createFolderStore } from "../../cli/folder-store.ts";
import { openInput } from "../../cli/input-file.ts";
import { printFindings } from "../../cli/print-findings.ts";
import { withoutAntennaOffsets } from "../../core/analysis/delays/antenna-offsets.ts";
import { differencesInReceiver } from "../../core/analysis/delays/differences.ts";
import { describeDifferences, describeVariation } from "../../core/analysis/delays/figures.ts";
import { linksOf } from "../../core/analysis/delays/links.ts";
import { groupBy } from "../../core/analysis/group.ts";
import { stationDays } from "../../core/analysis/results.ts";
import { median, rms } from "../../core/base/statistics.ts";
import { readAntex } from "../../core/formats/antex.ts";
import { readObservations } from "../../core/formats/observations/index.ts";
import { stationFolder } from "../../core/pipeline/layout.ts";

const [dataSet, results] = process.argv.slice(2);
const folder = join(dataSet, "archive/obs");
const products = join(dataSet, "archive/products");
const antex = readAntex(
  await openInput(join(products, readdirSync(products).find((name) => name.includes(".atx")) as string)),
);
const levels = [];
const drifts = [];
for (const { day, station } of await stationDays(createFolderStore(results), {})) {
  const name = readdirSync(folder).find((file) => file.toUpperCase().startsWith(station.slice(0, 4))) as string;
  const file = readObservations(name, readFileSync(join(folder, name)), () => {}, { kinds: "CL" });
  const differences = differencesInReceiver(linksOf(file, () => {}));
  const { codeDelays } = JSON.parse(readFileSync(join(results, stationFolder(day, station), "solution.json"), "utf8"));
  const { summary } = describeDifferences(
    withoutAntennaOffsets(
      differences.filter(({ kind }) => kind === "code"),
      antex,
      () => {},
    ),
    codeDelays,
  );
  for (const { signals, satellites, meanM, pppM = Number.NaN, pppRmsM = Number.NaN } of summary) {
    if (!Number.isNaN(pppM)) levels.push({ station, signals, satellites, offM: Math.abs(meanM - pppM), pppRmsM });
  }
  drifts.push(...describeVariation(differences).details.filter(({ signals }) => signals.includes("(")));
}

const kindOf = (signals: string, system = signals[0]) =>
  `${system} ${signals.includes("(") ? "third band" : "same band"}`;
printFindings(
  {
    agreement: groupBy(levels, ({ signals }) => kindOf(signals)).map(([kind, rows]) => ({
      kind,
      receiverSignals: rows.length,
      medianM: median(rows.map(({ offM }) => offM)),
      largestM: Math.max(...rows.map(({ offM }) => offM)),
      perLinkRmsM: rms(rows.flatMap(({ satellites, pppRmsM }) => new Array(satellites).fill(pppRmsM))),
    })),
    beyondTenCentimetres: levels.filter(({ offM }) => offM > 0.1),
    phaseVariation: groupBy(drifts, ({ satellite, signals }) => kindOf(signals, satellite[0])).map(([kind, rows]) => ({
      kind,
      links: rows.length,
      medianMm: median(rows.map(({ peakToPeakMm }) => peakToPeakMm)),
    })),
  },
  {},
);
