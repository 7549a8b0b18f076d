import { isPhase } from "../../base/signals.ts";
import { evaluate } from "../adjustment/covariance.ts";
import type { ChannelBias } from "../channel-biases.ts";
import {
  constellationOf,
  datumChannels,
  type StationChannel,
  type StationTable,
  systemOfChannel,
} from "../station-table.ts";
import type { Family } from "./family.ts";

const FREE_M = 1000;
/** How far a link's delay strays from its satellite's and receiver's a priori values (thesis table 5.1). */
const CALIBRATED_M = 0.1;
/** GLONASS code delays depend on the channel in a way that is each receiver's own. */
const CHANNEL_DEPENDENT_M = 2;
/** Within this, the reference system's links agree on the receiver clock when no bias is applied. */
const CLOCK_DATUM_M = 1;

/** An unknown in a code's delay. Terms with the same name are the same unknown. */
type Term = { name: string; sigmaM: number; partial?: number };

interface Link {
  channel: StationChannel;
  /** `G05` */
  satellite: string;
  /** The satellites that share a receiver delay, with their datum codes: `Galileo C1C C5Q`. */
  group: string;
  /** Whether that is the group whose codes define the receiver clock. */
  definesClock: boolean;
  fdma: boolean;
  /** The code's ionospheric delay over that on the link's first band. */
  ionosphereRatio: number;
  bias: ChannelBias;
  /** Whether the biases of both datum codes are known, at the satellite and at the receiver. */
  satelliteKnown: boolean;
  receiverKnown: boolean;
}

type CodeDelayModel = (link: Link) => Term[];

const ownDelay = ({ satellite, channel }: Link, sigmaM: number): Term => ({
  name: `${satellite} ${channel.code}`,
  sigmaM,
});
const betweenSystems = ({ group, definesClock }: Link): Term[] =>
  definesClock ? [] : [{ name: group, sigmaM: FREE_M }];

/**
 * A free delay per link and code. One of them cannot be told from the link's TEC level. The thesis sets the first code's
 * to zero; giving both datum codes the same delay spans the same model, and keeps inter-system biases out of the TEC.
 */
export const perLink: CodeDelayModel = (link) =>
  link.channel.datum
    ? [{ name: link.satellite, sigmaM: link.definesClock ? CLOCK_DATUM_M : FREE_M }]
    : [ownDelay(link, FREE_M)];

/** No delay on the datum codes but an inter-system bias, as in ionosphere-free processing. */
export const zeroOnDatum: CodeDelayModel = (link) =>
  link.channel.datum && !link.fdma ? betweenSystems(link) : perLink(link);

/**
 * A delay per receiver signal, and a constrained one per link where the satellite's is known. The receiver's bias
 * between the bands needs either a calibration or an a priori ionosphere; with neither it stays zero.
 */
export const constrained =
  (ionosphereKnown: boolean): CodeDelayModel =>
  (link) => {
    const { channel, group } = link;
    const linkSigmaM = link.fdma ? CHANNEL_DEPENDENT_M : CALIBRATED_M;
    if (!channel.datum) {
      if (!link.bias.satelliteKnown || !link.satelliteKnown) return perLink(link);
      return [{ name: `${group} to ${channel.code}`, sigmaM: FREE_M }, ownDelay(link, linkSigmaM)];
    }
    if (!link.satelliteKnown && !ionosphereKnown)
      return [...betweenSystems(link), { name: link.satellite, sigmaM: CHANNEL_DEPENDENT_M }];
    const terms = [...betweenSystems(link), ownDelay(link, link.satelliteKnown ? linkSigmaM : CHANNEL_DEPENDENT_M)];
    if (link.receiverKnown || ionosphereKnown) {
      const sigmaM = link.receiverKnown ? CALIBRATED_M : FREE_M;
      terms.push({ name: `${group} between bands`, sigmaM, partial: link.ionosphereRatio });
    }
    return terms;
  };

export const codeDelays =
  (model: CodeDelayModel, biases: readonly ChannelBias[]): Family =>
  (design) => {
    const { table } = design;
    const unknowns = new Map<string, number>();
    const terms = describeLinks(table, biases).map((link) =>
      (link ? model(link) : []).map(({ name, sigmaM, partial = 1 }) => {
        if (!unknowns.has(name)) unknowns.set(name, design.addParameter(`code delay of ${name}`, sigmaM));
        return [unknowns.get(name) as number, partial] as const;
      }),
    );
    for (const [channel, { code }] of table.channels.entries()) {
      if (!isPhase(code)) design.aprioriM[channel] = biases[channel].valueM;
      for (const [source, partial] of terms[channel]) design.signalTerms[channel].push({ source, partial });
    }
    return ({ values }) => ({
      codeDelayM: Float64Array.from(table.channels, ({ code }, index) =>
        isPhase(code) ? Number.NaN : biases[index].valueM + evaluate(terms[index], values),
      ),
    });
  };

function describeLinks(table: StationTable, biases: readonly ChannelBias[]): (Link | undefined)[] {
  const datums = table.satellites.map((_, satellite) => datumChannels(table, satellite, "C"));
  const groups = table.satellites.map((one, s) =>
    [constellationOf(one), ...datums[s].map(({ code }) => code)].join(" "),
  );
  const links = new Int32Array(groups.length);
  for (const [satellite, own] of table.linkCounts.entries()) links[groups.indexOf(groups[satellite])] += own;
  // GLONASS comes last, since its links agree least on a clock.
  const order = (s: number) => (links[s] === 0 ? Number.POSITIVE_INFINITY : "GECJR".indexOf(table.satellites[s].id[0]));
  const reference = groups[[...groups.keys()].sort((a, b) => order(a) - order(b) || links[b] - links[a])[0]];

  return table.channels.map((channel, index) => {
    if (isPhase(channel.code)) return undefined;
    const datum = datums[channel.satellite];
    const datumBiases = datum.map((one) => biases[table.channels.indexOf(one)]);
    return {
      channel,
      satellite: table.satellites[channel.satellite].id,
      group: groups[channel.satellite],
      definesClock: groups[channel.satellite] === reference,
      fdma: systemOfChannel(table, channel) === "R",
      ionosphereRatio: (datum[0].frequencyHz / channel.frequencyHz) ** 2,
      bias: biases[index],
      satelliteKnown: datumBiases.every(({ satelliteKnown }) => satelliteKnown),
      receiverKnown: datumBiases.every(({ receiverKnown }) => receiverKnown),
    };
  });
}
