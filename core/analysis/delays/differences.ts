import {
  bandOf,
  ionosphereMPerTecu,
  isPhase,
  type ObservationCode,
  type SatelliteId,
  systemOf,
} from "../../base/signals.ts";
import { mean, median, robustSigma } from "../../base/statistics.ts";
import { bestOnBand } from "../../station/signal-choice.ts";
import type { Link, LinkSignal } from "./links.ts";

/** A shorter arc is mostly its own mean. */
const MIN_ARC_SAMPLES = 6;
/** Of the median noise, which is a third of that near the horizon. */
const OUTLIER_SIGMAS = 10;
/** Below the 5.4 cm of one cycle on both L1 and L2. */
const MIN_SLIP_M = 0.035;

/** Code with code, code with phase, and phase with phase: equations 6.1 to 6.3 of the thesis. */
type DifferenceKind = "code" | "code-phase" | "phase";

export interface Arc {
  timeS: number[];
  valueM: number[];
}

export interface Difference {
  satellite: SatelliteId;
  kind: DifferenceKind;
  /** `C1C-C1W`; `C5Q-(C1W C2W)` is C5Q less what the other two predict for its frequency; `A / B` over a baseline. */
  signals: string;
  /** The coefficient of each observation of the (first) receiver. */
  terms: { code: ObservationCode; factor: number }[];
  /** Whether it holds the first-order ionosphere. */
  ionosphere: boolean;
  /** Without outliers. With a phase in it, each arc has its mean removed; codes alone make one arc, and keep it. */
  arcs: Arc[];
}

type Term = { signal: LinkSignal; factor: number };
type Combination = { name: string; terms: Term[] };

const delayOf = ({ code, frequencyHz }: LinkSignal) => (isPhase(code) ? -1 : 1) * ionosphereMPerTecu(frequencyHz);

const plain = (signal: LinkSignal, other: LinkSignal): Combination => ({
  name: `${signal.code}-${other.code}`,
  terms: [
    { signal, factor: 1 },
    { signal: other, factor: -1 },
  ],
});

function ionosphereFree(signal: LinkSignal, [first, second]: LinkSignal[]): Combination {
  const share = (delayOf(signal) - delayOf(first)) / (delayOf(second) - delayOf(first));
  return {
    name: `${signal.code}-(${first.code} ${second.code})`,
    terms: [
      { signal, factor: 1 },
      { signal: first, factor: share - 1 },
      { signal: second, factor: -share },
    ],
  };
}

const onBand = (link: Link, code: ObservationCode, kind = code[0]) =>
  bestOnBand(systemOf(link.satellite), bandOf(code), kind === "L" ? link.phases : link.codes);

/** Every signal against the first of its kind, and each code against its phase. */
function plainPairs(link: Link): [LinkSignal, LinkSignal][] {
  const { codes, phases } = link;
  const ofKind = [codes, phases].flatMap(([first, ...others]) => others.map((other) => [other, first]));
  const mixed = codes.map((code) => [
    code,
    phases.find((phase) => phase.code === `L${code.code.slice(1)}`) ?? onBand(link, code.code, "L"),
  ]);
  return [...ofKind, ...mixed].filter((pair): pair is [LinkSignal, LinkSignal] => pair[1] !== undefined);
}

/** What one receiver alone can show free of the ionosphere: two modes of a band, and any signal against two bands. */
function cleanCombinations(link: Link): Combination[] {
  const { codes, phases } = link;
  const ofKind = [codes, phases].flatMap((signals) =>
    signals.flatMap((signal) => {
      const datum = signals.find((other) => other.datum && bandOf(other.code) === bandOf(signal.code));
      if (datum) return datum === signal || datum === signals[0] ? [] : plain(signal, datum);
      return signals[1]?.datum ? ionosphereFree(signal, signals) : [];
    }),
  );
  return [...ofKind, ...(phases[1]?.datum ? codes.map((code) => ionosphereFree(code, phases)) : [])];
}

/** The value of a combination at a sample, and a number that changes whenever one of its phases slips. */
function sampleOf(terms: readonly Term[], at: number): [valueM: number, arc: number] {
  let [valueM, arc] = [0, 0];
  for (const { signal, factor } of terms) {
    valueM += factor * signal.valueM[at];
    arc += signal.arc?.[at] ?? 0;
  }
  return [valueM, arc];
}

const changeSigmaM = (valueM: readonly number[]) => robustSigma(valueM.slice(1).map((value, i) => value - valueM[i]));

/** Outliers are judged against their neighbours, so that a drift or the ionosphere is not taken for one. */
function withoutOutliers({ timeS, valueM }: Arc): Arc {
  const limitM = OUTLIER_SIGMAS * Math.max(0.001, changeSigmaM(valueM));
  const keep = valueM.map((value, i) => Math.abs(value - median(valueM.slice(Math.max(0, i - 3), i + 4))) <= limitM);
  return { timeS: timeS.filter((_, i) => keep[i]), valueM: valueM.filter((_, i) => keep[i]) };
}

/** A slip that the ionosphere hid from one receiver's own tests stands out in a difference that is free of it. */
export function cutAtJumps({ timeS, valueM }: Arc): Arc[] {
  const limitM = Math.max(MIN_SLIP_M, (OUTLIER_SIGMAS / 2) * changeSigmaM(valueM));
  const starts = [...valueM.keys()].filter((i) => i === 0 || Math.abs(valueM[i] - valueM[i - 1]) > limitM);
  return starts.map((from, k) => ({
    timeS: timeS.slice(from, starts[k + 1]),
    valueM: valueM.slice(from, starts[k + 1]),
  }));
}

function centred({ timeS, valueM }: Arc): Arc {
  const levelM = mean(valueM);
  return { timeS, valueM: valueM.map((value) => value - levelM) };
}

function evaluate(
  link: Link,
  own: Combination,
  minus?: { link: Link; combination: Combination; index: Map<number, number> },
): Difference[] {
  const arcs = new Map<number, Arc>();
  for (const [at, timeS] of link.timeS.entries()) {
    const [ownM, ownArc] = sampleOf(own.terms, at);
    const otherAt = minus?.index.get(timeS);
    const [otherM, otherArc] =
      minus && otherAt !== undefined ? sampleOf(minus.combination.terms, otherAt) : [minus ? Number.NaN : 0, 0];
    if (Number.isNaN(ownM - otherM)) continue;
    const arc = arcs.get(ownArc + otherArc) ?? { timeS: [], valueM: [] };
    arcs.set(ownArc + otherArc, arc);
    arc.timeS.push(timeS);
    arc.valueM.push(ownM - otherM);
  }
  const phases = own.terms.filter(({ signal }) => isPhase(signal.code)).length;
  const kind = phases === 0 ? "code" : phases === own.terms.length ? "phase" : "code-phase";
  const ionosphere =
    !minus && Math.abs(own.terms.reduce((sum, { signal, factor }) => sum + factor * delayOf(signal), 0)) > 1e-9;
  const long = [...arcs.values()]
    .map(withoutOutliers)
    .flatMap((arc) => (kind === "phase" && !ionosphere ? cutAtJumps(arc) : arc))
    .filter(({ timeS }) => timeS.length >= MIN_ARC_SAMPLES);
  if (long.length === 0) return [];
  const otherName = minus?.combination.name ?? own.name;
  return [
    {
      satellite: link.satellite,
      kind,
      signals: otherName === own.name ? own.name : `${own.name} / ${otherName}`,
      terms: own.terms.map(({ signal, factor }) => ({ code: signal.code, factor })),
      ionosphere,
      arcs: phases > 0 ? long.map(centred) : long,
    },
  ];
}

/** Signal differences within one receiver. Range, clocks and troposphere cancel in all of them. */
export function differencesInReceiver(links: readonly Link[]): Difference[] {
  return links.flatMap((link) =>
    [...plainPairs(link).map((pair) => plain(...pair)), ...cleanCombinations(link)].flatMap((one) =>
      evaluate(link, one),
    ),
  );
}

/**
 * The first receiver's differences minus the second's. Over a zero or short baseline the ionosphere and the satellite's
 * delays cancel too. Where the second lacks a tracking mode, its best on that band stands in.
 */
export function differencesOverBaseline(links: readonly Link[], others: readonly Link[]): Difference[] {
  return links.flatMap((link) => {
    const other = others.find(({ satellite }) => satellite === link.satellite);
    if (!other) return [];
    const index = new Map(Array.from(other.timeS, (timeS, at) => [timeS, at]));
    const twin = ({ code }: LinkSignal) => [...other.codes, ...other.phases].find((signal) => signal.code === code);
    const shared = (signals: LinkSignal[]) => {
      const first = signals.find((signal) => twin(signal) && bandOf(signal.code) === bandOf(signals[0].code));
      return first ? [first, ...signals.filter((signal) => signal !== first)] : signals;
    };
    return plainPairs({ ...link, codes: shared(link.codes), phases: shared(link.phases) }).flatMap((pair) => {
      const [signal, against] = pair.map((one) => twin(one) ?? onBand(other, one.code));
      if (!signal || !against || signal === against) return [];
      return evaluate(link, plain(...pair), { link: other, combination: plain(signal, against), index });
    });
  });
}
