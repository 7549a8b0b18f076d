import { groupBy, ranked } from "../../base/collections.ts";
import { type Day, dayStartS, formatDay } from "../../base/time.ts";
import { type ArchiveFile, coverageS, type Identity, nameOf } from "../archive/file.ts";
import { navigationFiles } from "../archive/navigation.ts";
import { centreOf, isSameSeries, latencyOf, OWN_CENTRE, type Series } from "../archive/series.ts";
import { closestTo } from "../products/corrections.ts";
import { orbitFiles, rankedSeries } from "../products/ephemerides.ts";
import { ProductReader } from "../products/reader.ts";
import type { Stock } from "./stock.ts";

const CLOCK_SAMPLING_S = 30;
/** As the old names without a sampling have it. */
const UNSTATED_SAMPLING_S = 300;
/** Where no merged file of all systems is published: one for each system, or a few stations' own. */
const MAX_NAVIGATION_FILES = 4;

const ofSeries = (files: ArchiveFile[], series: Series) => files.filter((file) => isSameSeries(file.series, series));

/** Predictions, and our own products unless they are asked for, are never fetched. */
const isEligible = ({ series }: Identity, centres: readonly string[]) =>
  !series ||
  (["final", "rapid"].includes(latencyOf(series)) && (centreOf(series) !== OWN_CENTRE || centres.includes(OWN_CENTRE)));

/** The best series whose orbits can be had. */
async function obtainOrbits(
  stock: Stock,
  offers: ProductReader,
  centres: readonly string[],
): Promise<Series | undefined> {
  for (const series of rankedSeries(offers, centres)) {
    if (!(await stock.obtainOne(orbitFiles(offers, series, offers.day)))) continue;
    for (const day of [offers.day - 1, offers.day + 1]) await stock.obtainOne(orbitFiles(offers, series, day));
    return series;
  }
  return undefined;
}

/** The series' own biases. Where it has none, code biases of another: one daily file, and CODE's monthly ones. */
async function obtainBiases(stock: Stock, offers: ProductReader, series: Series): Promise<void> {
  const own = ofSeries(offers.of("biases"), series);
  const byContent = groupBy(closestTo(series, own), (file) => /_(\w{3})\.\w{3}/.exec(nameOf(file))?.[1]);
  for (const files of byContent.values()) await stock.obtainOne(files);
  if (own.length > 0) return;
  await stock.obtainOne(closestTo(series, offers.of("biases")));
  for (const files of groupBy(offers.of("code-biases"), (file) => nameOf(file).slice(0, 4).toUpperCase()).values()) {
    await stock.obtainOne(ranked(files, (file) => [!/_ALL/i.test(nameOf(file)), file.key]));
  }
}

async function obtainWithOrbits(stock: Stock, offers: ProductReader, series: Series, isSure: boolean): Promise<void> {
  const { day } = offers;
  const clocks = ranked(ofSeries(offers.of("clocks"), series), (file) => {
    const samplingS = file.samplingS ?? UNSTATED_SAMPLING_S;
    return [-coverageS(file, day), samplingS > CLOCK_SAMPLING_S, Math.abs(samplingS - CLOCK_SAMPLING_S), file.key];
  });
  if (clocks.length === 0 && isSure)
    stock.tally.missing(`No source has a clock file of ${series} for ${formatDay(day)}`);
  await stock.obtainOne(clocks);
  await obtainBiases(stock, offers, series);
  await stock.obtainOne(ofSeries(offers.of("attitude"), series));
  const rotation = await stock.obtainOne(closestTo(series, offers.of("rotation")));
  for (const near of [day - 1, day + 1]) {
    if (rotation?.series)
      await stock.obtainOne(closestTo(series, ofSeries(offers.of("rotation", near), rotation.series)));
  }
}

async function obtainNavigation(stock: Stock, offers: ProductReader): Promise<void> {
  for (const file of navigationFiles(offers.of("navigation"), MAX_NAVIGATION_FILES)) {
    if ((await stock.obtain(file)) && file.system === "M" && file.station?.startsWith("BRD")) return;
  }
}

/** What a run would choose for the day, if the archive held all that the sources offer. */
export async function obtainProducts(stock: Stock, day: Day, centres: readonly string[] = []): Promise<void> {
  const days = [day - 1, day, day + 1];
  const accepts = (file: Identity) => days.some((near) => coverageS(file, near) > 0) && isEligible(file, centres);
  const { files, isSure } = await stock.survey("products", days, accepts);
  // It only sorts the files by kind and day here, and reads none.
  const offers = new ProductReader({ open: async () => stock.archive, cache: new Map() }, files, day);

  const series = await obtainOrbits(stock, offers, centres);
  if (series) await obtainWithOrbits(stock, offers, series, isSure);
  else if (isSure && rankedSeries(offers, centres).length === 0) {
    const whose = centres.length > 0 ? ` of ${centres.join(" or ")}` : "";
    stock.tally.missing(`No source has final or rapid orbits${whose} for ${formatDay(day)}`);
  }
  await stock.obtainOne(closestTo(undefined, offers.of("ionex")));
  await obtainNavigation(stock, offers);
  const closing = offers.of("vmf", day + 1).filter(({ spanS }) => spanS?.[0] === dayStartS(day + 1));
  for (const grid of [...offers.of("vmf"), ...closing]) await stock.obtain(grid);
}
