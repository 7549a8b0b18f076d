import { M_PER_NS } from "../base/constants.ts";
import { bandOf, CLOCK_BANDS, carrierHz, isPhase, type ObservationCode, type System } from "../base/signals.ts";
import type { Bias } from "../formats/bias-sinex.ts";
import { bestOnBand } from "./signal-choice.ts";

export interface KnownBiases {
  /** Observed minus true, per observation code. */
  valuesM: Map<ObservationCode, number>;
  /** False when the difference between the bands is only set to zero, as with P1−C1 biases alone. */
  acrossBands: boolean;
}

/**
 * One bias per signal of a satellite or a receiver, from that owner's rows of several files, best file first.
 *
 * The first file with code biases on two bands sets the level. Differential biases get theirs from the clock convention:
 * the ionosphere-free combination of the two reference codes is zero. Other files add only codes that are still missing,
 * by their difference to a known code. Phase biases fit one centre's clocks, so only the first file may give them.
 */
export function resolveBiases(system: System, files: readonly Bias[][]): KnownBiases {
  const valuesM = new Map<ObservationCode, number>();
  const differences = files.map(codeDifferences);
  let acrossBands = false;
  for (const [index, rows] of files.entries()) {
    const absolute = rows.filter(({ kind }) => kind === "OSB");
    if (new Set(absolute.filter(({ code }) => !isPhase(code)).map(({ code }) => bandOf(code))).size >= 2) {
      for (const { code, valueNs } of absolute)
        if (index === 0 || !isPhase(code)) valuesM.set(code, valueNs * M_PER_NS);
      acrossBands = true;
      break;
    }
  }

  const all = differences.flat();
  if (!acrossBands) {
    const candidates = all.flatMap(({ code, code2 }) => [code, code2]).map((code) => ({ code, count: 1 }));
    const [first, second] = CLOCK_BANDS[system].map((band) => bestOnBand(system, band, candidates)?.code);
    if (first) spread(valuesM.set(first, 0), all);
    const secondM = second && valuesM.get(second);
    if (typeof secondM === "number") {
      const [f1, f2] = CLOCK_BANDS[system].map((band) => carrierHz(system, band) ** 2);
      for (const [code, valueM] of valuesM) valuesM.set(code, valueM + (f2 * secondM) / (f1 - f2));
      acrossBands = true;
    } else if (second) valuesM.set(second, 0);
  }
  spread(valuesM, all);
  return { valuesM, acrossBands };
}

type Difference = { code: ObservationCode; code2: ObservationCode; valueM: number };

/** A file's differential code biases, and the differences between its absolute ones; those within a band first. */
function codeDifferences(rows: readonly Bias[]): Difference[] {
  const codes = rows.filter(({ code }) => !isPhase(code));
  const absolute = codes.filter(({ kind }) => kind === "OSB");
  const acrossBands = ({ code, code2 }: Difference) => Number(bandOf(code) !== bandOf(code2));
  return [
    ...codes.filter(({ kind }) => kind === "DSB").map((row) => ({ ...row, valueM: row.valueNs * M_PER_NS })),
    ...absolute.flatMap((a, i) =>
      absolute.slice(0, i).map((b) => ({ code: a.code, code2: b.code, valueM: (a.valueNs - b.valueNs) * M_PER_NS })),
    ),
  ].sort((a, b) => acrossBands(a) - acrossBands(b));
}

/** Adds every code that a chain of differences ties to a known one, always by the first difference that can. */
function spread(valuesM: Map<ObservationCode, number>, differences: readonly Difference[]): void {
  for (;;) {
    const next = differences.find(({ code, code2 }) => valuesM.has(code) !== valuesM.has(code2));
    if (!next) return;
    const knownM = valuesM.get(next.code);
    if (knownM === undefined) valuesM.set(next.code, (valuesM.get(next.code2) as number) + next.valueM);
    else valuesM.set(next.code2, knownM - next.valueM);
  }
}
