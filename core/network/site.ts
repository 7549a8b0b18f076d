import { type Geodetic, toGeodetic } from "../base/geodetic.ts";
import { bandOf, isPhase, type ObservationCode, type SatelliteId, type System, systemOf } from "../base/signals.ts";
import type { Contribution } from "../station/contribution.ts";
import { bestOnBand, type Candidate, datumBands } from "../station/signal-choice.ts";

/** One code, or one unbroken phase, within an arc. All its observations share a constant: a bias or an ambiguity. */
export interface Signal {
  arc: number;
  code: ObservationCode;
  frequencyHz: number;
  /** Index into the table's passes; −1 for a code. */
  pass: number;
  count: number;
}

/** The links of one satellite during which its two main phases are unbroken. */
export interface Arc {
  satellite: SatelliteId;
  system: System;
  block: string;
  links: number[];
  fromS: number;
  untilS: number;
  /** Indices into the site's signals. The first two are the main phases, the higher frequency leading. */
  signals: number[];
}

/** A contribution, arranged into arcs. */
export interface Site {
  name: string;
  contribution: Contribution;
  place: Geodetic;
  arcs: Arc[];
  signals: Signal[];
  /** Per link; −1 for one that is not used. */
  arcOf: Int32Array;
  epochOf: Int32Array;
  /** Per observation; −1 for one that is not used. */
  signalOf: Int32Array;
  /** Per observation. */
  weights: Float64Array;
  /** Per link, of the error that its signals share. The adjustment's weighting may replace it. */
  rangeVarianceM2: Float64Array;
}

/** The ionosphere-free combination of two frequencies is the first times this, plus the second times one minus this. */
export const ionosphereFreeShare = (firstHz: number, secondHz: number): number =>
  firstHz ** 2 / (firstHz ** 2 - secondHz ** 2);

/** The best tracking mode on each of the two bands that define clock and TEC level; fewer when there are no two. */
export function mainCodes(system: System, candidates: readonly Candidate[]): ObservationCode[] {
  return datumBands(system, candidates).flatMap((band) => bestOnBand(system, band, candidates)?.code ?? []);
}

/** At the zenith. */
const PHASE_SIGMA_M = 0.001;
/** No phase counts as so much better than a main one. The data can hardly show that, and the solver relies on it. */
const MAX_PHASE_RATIO = 2;

export interface SiteOptions {
  /** Keeps only the main phases, and one code on each of their bands. */
  dual: boolean;
  /** Replaces the station's phase sigmas, which it cannot estimate well when its clocks and orbits are poor. */
  nominalPhases?: boolean;
  /** Whether the satellite has a clock at that moment. */
  usable?(satellite: SatelliteId, secondOfDay: number): boolean;
}

export function createSite(contribution: Contribution, { dual, nominalPhases, usable }: SiteOptions): Site {
  const { satellites, channels, epochs, links, observations } = contribution.table;
  const { roles, counts } = channelRoles(contribution, dual);
  const site: Site = {
    name: contribution.station,
    contribution,
    place: toGeodetic(contribution.positionM),
    arcs: [],
    signals: [],
    arcOf: new Int32Array(links.satellite.length).fill(-1),
    epochOf: new Int32Array(links.satellite.length),
    signalOf: new Int32Array(observations.channel.length).fill(-1),
    weights: new Float64Array(observations.channel.length),
    rangeVarianceM2: links.rangeSigmaM.map((sigmaM) => sigmaM * sigmaM),
  };
  const { arcs, signals } = site;
  const openArc = new Int32Array(satellites.length).fill(-1);
  const openSignal = new Int32Array(counts.length).fill(-1);
  const signalFor = (o: number, arc: number) => {
    const channel = observations.channel[o];
    const pass = observations.pass[o];
    const open = openSignal[channel];
    if (open >= 0 && signals[open].arc === arc && signals[open].pass === pass) return open;
    arcs[arc].signals.push(signals.length);
    openSignal[channel] = signals.length;
    return (
      signals.push({ arc, code: channels[channel].code, frequencyHz: channels[channel].frequencyHz, pass, count: 0 }) -
      1
    );
  };

  const continues = (arc: number, o: number, main: number) =>
    signals[arcs[arc].signals[main]].pass === observations.pass[o];
  const arcFor = (satellite: number, high: number, low: number, secondOfDay: number) => {
    const open = openArc[satellite];
    if (open >= 0 && continues(open, high, 0) && continues(open, low, 1)) return open;
    const { id, block } = satellites[satellite];
    const arc = arcs.length;
    arcs.push({ satellite: id, system: systemOf(id), block, links: [], fromS: secondOfDay, untilS: 0, signals: [] });
    openArc[satellite] = arc;
    signalFor(high, arc);
    signalFor(low, arc);
    return arc;
  };
  const roleOf = (o: number) =>
    observations.sigmaM[o] < Number.POSITIVE_INFINITY ? roles[observations.channel[o]] : UNUSED;

  const addLink = (link: number, secondOfDay: number) => {
    const from = links.observationStart[link];
    const to = links.observationStart[link + 1];
    let high = -1;
    let low = -1;
    for (let o = from; o < to; o++) {
      const role = roleOf(o);
      if (role === HIGH) high = o;
      else if (role === LOW) low = o;
    }
    if (high < 0 || low < 0 || (usable && !usable(satellites[links.satellite[link]].id, secondOfDay))) return;
    const arc = arcFor(links.satellite[link], high, low, secondOfDay);
    site.arcOf[link] = arc;
    arcs[arc].links.push(link);
    arcs[arc].untilS = secondOfDay;
    const nominalM = nominalPhases
      ? PHASE_SIGMA_M * Math.sqrt(0.5 + 0.5 / Math.max(0.02, Math.sin(links.elevationRad[link])) ** 2)
      : 0;
    const leastM = Math.max(observations.sigmaM[high], observations.sigmaM[low]) / MAX_PHASE_RATIO;
    for (let o = from; o < to; o++) {
      if (roleOf(o) === UNUSED) continue;
      site.signalOf[o] = signalFor(o, arc);
      signals[site.signalOf[o]].count++;
      const sigmaM =
        observations.pass[o] < 0 ? observations.sigmaM[o] : nominalM || Math.max(leastM, observations.sigmaM[o]);
      site.weights[o] = 1 / (sigmaM * sigmaM);
    }
  };

  for (const [epoch, secondOfDay] of epochs.secondOfDay.entries()) {
    site.epochOf.fill(epoch, epochs.linkStart[epoch], epochs.linkStart[epoch + 1]);
    for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) addLink(link, secondOfDay);
  }
  return site;
}

const [UNUSED, HIGH, LOW, OTHER] = [0, 1, 2, 3];

function histogram(values: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size);
  for (let i = 0; i < values.length; i++) counts[values[i]]++;
  return counts;
}

function channelRoles({ table }: Contribution, dual: boolean) {
  const counts = histogram(table.observations.channel, table.channels.length);
  const roles = new Uint8Array(counts.length).fill(dual ? UNUSED : OTHER);
  const channels = table.channels.map(({ satellite, code }, index) => ({
    satellite,
    code,
    index,
    count: counts[index],
  }));
  for (const [satellite, { id }] of table.satellites.entries()) {
    const own = channels.filter((channel) => channel.satellite === satellite && channel.count > 0);
    const codes = own.filter(({ code }) => !isPhase(code));
    const phases = own.filter(
      ({ code }) => isPhase(code) && codes.some((other) => bandOf(other.code) === bandOf(code)),
    );
    for (const [order, band] of datumBands(systemOf(id), phases).entries()) {
      const [phase, code] = [phases, codes].map((list) => bestOnBand(systemOf(id), band, list));
      if (!phase || !code) continue;
      roles[phase.index] = order === 0 ? HIGH : LOW;
      roles[code.index] = OTHER;
    }
  }
  return { roles, counts };
}

export const usedLinks = (site: Site): number => site.arcs.reduce((sum, arc) => sum + arc.links.length, 0);
