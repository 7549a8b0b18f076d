import { median } from "../base/statistics.ts";
import type { Vec3 } from "../base/vector.ts";
import type { Contribution } from "../station/contribution.ts";
import { distanceM } from "./fixing/graph.ts";
import { estimatesClocks, type NetworkSettings } from "./settings.ts";
import { createSite, usedLinks } from "./site.ts";

/**
 * With satellite clocks the front holds an ambiguity for each link of an epoch, and its cost grows with the cube of
 * that. This many keep the core within a few minutes: 120 stations of two systems, or 65 of four.
 */
const MAX_LINKS_PER_EPOCH = 2200;

export interface Applicant {
  station: string;
  positionM: Vec3;
  links: number;
  linksPerEpoch: number;
  /** The mean length of its arcs, in links: slips and gaps shorten it. */
  arcLinks: number;
  phaseSigmaM: number;
}

export function describeApplicant(contribution: Contribution): Applicant {
  const { station, positionM, kinematic, table } = contribution;
  const site = createSite(contribution, { dual: true });
  const links = usedLinks(site);
  const { pass, sigmaM } = table.observations;
  return {
    station,
    positionM,
    links: kinematic ? links / 4 : links,
    linksPerEpoch: links / Math.max(1, table.epochs.secondOfDay.length),
    arcLinks: links / Math.max(1, site.arcs.length),
    phaseSigmaM: median(sigmaM.filter((_, o) => o % 7 === 0 && pass[o] >= 0)) || 1,
  };
}

/** The best station first, then always the one whose distance from those chosen, times its quality, is largest. */
export function selectCore(applicants: readonly Applicant[], settings: NetworkSettings): string[] {
  const usual = (figure: (applicant: Applicant) => number) => median(applicants.map(figure)) || 1;
  const [links, arcLinks, sigmaM] = [usual((a) => a.links), usual((a) => a.arcLinks), usual((a) => a.phaseSigmaM)];
  const left = applicants.map((applicant) => ({
    applicant,
    quality:
      Math.min(1.5, applicant.links / links) *
      Math.sqrt(Math.min(1, applicant.arcLinks / arcLinks) * Math.min(1, sigmaM / applicant.phaseSigmaM)),
    nearestM: 2e7,
  }));
  const core: string[] = [];
  let room = estimatesClocks(settings) ? MAX_LINKS_PER_EPOCH : Number.POSITIVE_INFINITY;
  while (left.length > 0 && core.length < settings.coreStations) {
    const worth = (index: number) => left[index].quality * (left[index].nearestM + 1);
    const [{ applicant }] = left.splice(
      left.reduce((best, _, index) => (worth(index) > worth(best) ? index : best), 0),
      1,
    );
    room -= applicant.linksPerEpoch;
    if (room < 0) break;
    core.push(applicant.station);
    for (const other of left) other.nearestM = Math.min(other.nearestM, distanceM(applicant, other.applicant));
  }
  return core.sort();
}
