import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import type { Warn } from "../../base/diagnostics.ts";
import { bandOf, carrierHz, isPhase, isSystem, type SatelliteId, systemOf } from "../../base/signals.ts";
import { median } from "../../base/statistics.ts";
import type { ObservationFile } from "../../formats/observations/index.ts";
import { deriveGlonassChannel } from "../../station/glonass-channel.ts";
import { findSlips } from "../../station/screening/slips.ts";
import { bestOnBand, datumBands } from "../../station/signal-choice.ts";
import type { Signal } from "../../station/tracks.ts";

/** A gap of more epochs than this ends an arc. */
const MAX_GAP_EPOCHS = 4;

export interface LinkSignal extends Signal {
  /** For a phase, the number of its unbroken arc at each sample. */
  arc?: Int32Array;
}

/** One satellite in one receiver. The datum signals, chosen as the station stage does, come first. */
export interface Link {
  satellite: SatelliteId;
  /** GPS seconds, to the hundredth, so that two receivers' epochs meet. */
  timeS: Float64Array;
  codes: LinkSignal[];
  phases: LinkSignal[];
}

function withDatumFirst(satellite: SatelliteId, signals: Signal[], bands: readonly number[]): Signal[] {
  const datum = bands.flatMap((band) => bestOnBand(systemOf(satellite), band, signals) ?? []);
  return [
    ...datum.map((signal) => ({ ...signal, datum: true })),
    ...signals.filter((signal) => !datum.includes(signal)),
  ];
}

/** A file's codes and phases in metres, with the phases cut into arcs at slips. It needs no products. */
export function linksOf(file: ObservationFile, warn: Warn): Link[] {
  const intervalS = median(file.offsetS.slice(1).map((offsetS, i) => offsetS - file.offsetS[i]));
  return file.satellites.flatMap((observed): Link[] => {
    const { satellite, epoch } = observed;
    const system = satellite[0];
    if (!isSystem(system)) return [];
    const channel = system === "R" ? (deriveGlonassChannel(observed) ?? file.header.glonassChannels[satellite]) : 0;
    if (channel === undefined) warn("glonass-channel-unknown", `no frequency channel is known for ${satellite}`);
    const signals = observed.codes
      .map((code, index): Signal => {
        const frequencyHz = carrierHz(system, bandOf(code), channel ?? Number.NaN);
        const valueM = observed.values[index].map((value) =>
          isPhase(code) ? (value * SPEED_OF_LIGHT_M_S) / frequencyHz : value,
        );
        const count = valueM.reduce((sum, value) => sum + (Number.isNaN(value) ? 0 : 1), 0);
        return { code, frequencyHz, valueM, lli: observed.lli[index], count, datum: false };
      })
      .filter(({ code, count, frequencyHz }) => "CL".includes(code[0]) && count > 0 && frequencyHz > 0);
    const allCodes = signals.filter(({ code }) => !isPhase(code));
    const allPhases = signals.filter(({ code }) => isPhase(code) && bestOnBand(system, bandOf(code), allCodes));
    if (allCodes.length === 0) return [];
    const bands = datumBands(system, allPhases.length > 0 ? allPhases : allCodes);
    const [codes, phases] = [allCodes, allPhases].map((list) => withDatumFirst(satellite, list, bands));
    const breaks =
      phases.length > 0 ? findSlips({ epoch, codes, phases }, file.offsetS, MAX_GAP_EPOCHS * intervalS) : [];
    const inArcs = phases.map((phase, index) => {
      let arc = 0;
      return { ...phase, arc: Int32Array.from(breaks[index], (broken) => (broken ? ++arc : arc)) };
    });
    const timeS = Float64Array.from(epoch, (index) => file.originS + Math.round(file.offsetS[index] * 100) / 100);
    return [{ satellite, timeS, codes, phases: inArcs }];
  });
}
