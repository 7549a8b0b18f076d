import { CLOCK_BANDS, type System } from "../base/signals.ts";
import type { SimulationSettings } from "./options.ts";

export interface ReceiverType {
  name: string;
  /** Band and tracking mode, the preferred mode of a band first. */
  signals: Record<System, string>;
  /** Phase offset of the other systems against GPS on a shared frequency. */
  interSystemCycles: number;
  /** GLONASS delays per frequency channel. */
  codeMPerChannel: number;
  phaseMPerChannel: number;
  /** A steered clock stays near GPS time. A free one drifts, and steps by a millisecond to stay near. */
  steered: boolean;
  codeSigmaM: number;
  compactRinex: boolean;
}

/** Invented receivers that track like the main families in the IGS network: pilots, data plus pilot, or a subset. */
export const RECEIVER_TYPES: readonly ReceiverType[] = [
  {
    name: "SIM PILOT",
    signals: {
      G: "1C 1W 1L 2W 2L 5Q",
      R: "1P 1C 2P 2C 3Q",
      E: "1C 5Q 6C 7Q 8Q",
      C: "2I 6I 7I 7D 1P 5P",
      J: "1C 1L 2L 5Q 6L",
    },
    interSystemCycles: 0,
    codeMPerChannel: 0.08,
    phaseMPerChannel: 0,
    steered: true,
    codeSigmaM: 0.12,
    compactRinex: true,
  },
  {
    name: "SIM COMBINED",
    signals: { G: "1C 2W 2X 5X", R: "1P 1C 2P 2C", E: "1X 5X 7X 8X", C: "2I 6I 7I 1X 5X 8X", J: "1C 2X 5X" },
    interSystemCycles: 0.21,
    codeMPerChannel: -0.15,
    phaseMPerChannel: -0.007,
    steered: false,
    codeSigmaM: 0.22,
    compactRinex: true,
  },
  {
    name: "SIM LEAN",
    signals: { G: "1C 2W 5Q", R: "1C 2P", E: "1C 5Q 7Q", C: "2I 6I 7I", J: "1C 2L 5Q" },
    interSystemCycles: 0.5,
    codeMPerChannel: 0.2,
    phaseMPerChannel: 0.023,
    steered: true,
    codeSigmaM: 0.16,
    compactRinex: false,
  },
];

/** What a receiver of this type records of a system. A list of signals applies to all types alike. */
export function trackedSignals(type: ReceiverType, system: System, wanted: SimulationSettings["signals"]): string[] {
  const own = type.signals[system].split(" ");
  if (wanted === "all") return own;
  if (wanted === "dual") return CLOCK_BANDS[system].flatMap((band) => own.find((signal) => +signal[0] === band) ?? []);
  return [...new Set(wanted)].filter((name) => name[0] === system).map((name) => name.slice(1));
}

/** Semi-codeless tracking of GPS L1 gives a code, but no phase beside that of C/A. */
export const hasPhase = (system: System, signal: string, tracked: readonly string[]): boolean =>
  !(system === "G" && signal === "1W" && tracked.includes("1C"));
