import { SYSTEMS, systemOf } from "../../base/signals.ts";
import { rms } from "../../base/statistics.ts";
import type { BiasDatum } from "../bias-datum.ts";
import type { CoreResult } from "../core.ts";
import { BIAS_NAMES } from "../families/code-biases.ts";
import type { NetworkSolution } from "../solution.ts";
import type { Biases } from "./biases.ts";

/** Held clocks that are further than this from their reference codes probably refer to other signals. */
const NOTABLE_OFFSET_M = 0.5;

const LEVEL: Record<NetworkSolution["ionosphere"]["source"], string> = {
  estimated: "A vertical TEC, estimated around each station, separates the biases from the ionosphere.",
  ionex: "The day's IONEX maps separate the biases from the ionosphere.",
  free: "No ionosphere is used: the biases of both reference codes are zero by convention, in satellites and receivers.",
  biases: "The a priori biases set the TEC level.",
};

/** The datum of the biases, as the signals that were really tracked make it. */
export function biasStatements(
  biases: Biases,
  core: CoreResult,
  datum: BiasDatum,
  source: keyof typeof LEVEL,
): string[] {
  const statements = ["An observation is the truth plus its satellite's and its receiver's bias.", LEVEL[source]];
  for (const system of SYSTEMS) {
    const references = biases.clockReferences[system];
    if (!references) continue;
    const ids = [...new Set(core.codeBiases.map(({ satellite }) => satellite))].filter((id) => systemOf(id) === system);
    const constrained = ids.filter((id) => datum.setsLevel(id));
    const target = datum.setup === "raw-zero" ? "zero" : "their a priori values";
    const rest =
      constrained.length > 0
        ? `the biases of ${constrained.length} of ${ids.length} satellites are constrained to ${target} with 10 cm`
        : "the ionosphere-free combination of their biases is zero in each satellite, and each code's bias has zero mean over the satellites";
    statements.push(`${system}: clocks refer to ${references.join(" and ")}; ${rest}.`);
    const offsetsM = ids.flatMap((id) => core.state.values[BIAS_NAMES.clockOffset(id)]?.[0] ?? []);
    if (rms(offsetsM) > NOTABLE_OFFSET_M) {
      statements.push(
        `${system}: the held clocks differ from that combination by ${rms(offsetsM).toFixed(1)} m RMS, which the biases leave out.`,
      );
    }
  }
  statements.push("A receiver's clock refers to the two main codes of its first system, in the order GRECJ.");
  if (biases.clockReferences.R)
    statements.push("A GLONASS receiver bias is that of channel 0, and changes linearly with the channel.");
  if (core.phaseBiases.length > 0) {
    statements.push(
      "Phase biases hold up to whole cycles and to a constant per system and band, and only with these code biases and the same clocks.",
    );
  }
  return statements;
}

export const clockStatement = (isEstimated: boolean, source: string): string =>
  isEstimated
    ? `Estimated. At each epoch their mean equals that of the a priori clocks of ${source}.`
    : `Held at the values of ${source}.`;
