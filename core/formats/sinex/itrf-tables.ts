import { dayFromYearDay, dayStartS } from "../../base/time.ts";
import { parseSinexSpan, parseSinexTime } from "../product/blocks.ts";
import { ProductLines, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";
import type { PostSeismicTerm, Sinex, SiteCoordinates } from "./types.ts";

const DOMES = /^\d{5}[A-Z]\d{3}$/;
const UNSTATED = "00:000:00000";
const itrf = (part: Partial<Sinex>): Sinex => ({
  ...{ agency: "IGN", comments: [], coordinates: [], equipment: [], postSeismic: [], vehicles: [] },
  ...part,
});

/** Reads an ITRF table of positions and velocities, such as `ITRF2014_GNSS.SSC.txt`. */
export function readSsc(source: Source): Sinex {
  const lines = new ProductLines(source, "an ITRF position table", /AT EPOCH +\d{4}/i);
  const title = lines.word();
  const epochYears = Number(/AT EPOCH +(\d{4}(?:\.\d+)?)/.exec(title)?.[1]);
  const [startS, endS] = [0, 1].map((later) => dayStartS(dayFromYearDay(Math.floor(epochYears) + later, 1)));
  const epochS = startS + (epochYears % 1) * (endS - startS);
  const coordinates: SiteCoordinates[] = [];
  let site: SiteCoordinates | undefined;
  let started = false;
  while (lines.nextFilled()) {
    const domes = lines.word(0, 9);
    started ||= DOMES.test(domes);
    if (!started) continue;
    const station = lines.word(32, 36);
    const words = lines.words(36);
    const [x, y, z, sigmaX, sigmaY, sigmaZ, solution = 1] = words.slice(0, 7).map(parseDecimal);
    const span = parseSinexSpan(words[7] ?? UNSTATED, words[8] ?? UNSTATED);
    const isSound = span && !Number.isNaN(x + y + z + sigmaX + sigmaY + sigmaZ + solution);
    if (!isSound && !lines.isTerminated) break;
    if (site && (station || site.domes !== domes)) lines.skip(`${site.station} has no velocity`);
    if (!isSound) lines.skip("the record is unreadable");
    else if (site?.domes === domes && !station) coordinates.push({ ...site, velocityMPerYear: [x, y, z] });
    else if (!station) lines.skip("a velocity has no position");
    site =
      isSound && station
        ? { station, domes, solution, ...span, epochS, positionM: [x, y, z], sigmaM: [sigmaX, sigmaY, sigmaZ] }
        : undefined;
  }
  if (site || (!lines.isTerminated && lines.words(36).length < 6)) lines.warnCut("inside a site");
  lines.finish(coordinates.length);
  return itrf({ comments: [title], coordinates });
}

/** The terms of each model number, in the order of their parameters. */
const MODELS = [[], ["log"], ["exp"], ["log", "exp"], ["exp", "exp"]] as const;
const AXES = ["east", "north", "up"] as const;

/** Reads an ITRF table of post-seismic models, such as `ITRF2014-psd-gnss.dat`: three lines for each earthquake. */
export function readPostSeismic(source: Source): Sinex {
  const lines = new ProductLines(source, "an ITRF post-seismic table", /^ \w{4} .*\d\d:\d{3}:\d{5} E \d/i);
  const postSeismic: PostSeismicTerm[] = [];
  let quake: { station: string; quakeS: number; terms: PostSeismicTerm[]; axis: number } | undefined;
  do {
    if (lines.word(1, 5) !== "") {
      if (quake) lines.skip(`an earthquake of ${quake.station} lacks an axis`);
      quake = { station: lines.word(1, 5), quakeS: parseSinexTime(lines.text(19, 31)), terms: [], axis: 0 };
    }
    const kinds = MODELS[lines.number(33, 35)];
    const values = kinds?.flatMap((_, term) => lines.vector(35 + 16 * term, 8).slice(0, 2)) ?? [];
    const isWhole = kinds && lines.length >= 35 + 16 * kinds.length && !values.some(Number.isNaN);
    if (!isWhole && !lines.isTerminated) break;
    if (!quake || !isWhole || Number.isNaN(quake.quakeS) || lines.word(32, 33) !== "ENU"[quake.axis]) {
      lines.skip("the post-seismic model is unreadable");
      quake = undefined;
      continue;
    }
    const { station, quakeS } = quake;
    for (const [term, kind] of kinds.entries()) {
      const [amplitudeMm, relaxationYears] = values.slice(2 * term);
      quake.terms.push({
        station,
        quakeS,
        axis: AXES[quake.axis],
        kind,
        amplitudeM: amplitudeMm / 1000,
        relaxationYears,
      });
    }
    if (++quake.axis < 3) continue;
    if (quake.terms.every(({ relaxationYears }) => relaxationYears > 0)) postSeismic.push(...quake.terms);
    else lines.skip(`a relaxation time of ${station} is not positive`);
    quake = undefined;
  } while (lines.nextFilled());
  if (quake) lines.warnCut(`inside an earthquake of ${quake.station}`);
  lines.finish(postSeismic.length);
  return itrf({ postSeismic });
}
