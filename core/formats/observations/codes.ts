import type { ObservationCode } from "../../base/signals.ts";

/** The tracking mode that a RINEX 2 band stands for. `X` is the sum of a signal's components. */
const CIVIL_MODES: Record<string, Record<string, string>> = {
  G: { 1: "1C", 2: "2X", 5: "5X", A: "1C", B: "1X", C: "2X" },
  R: { 1: "1C", 2: "2C", 3: "3X", A: "1C", D: "2C" },
  J: { 1: "1C", 2: "2X", 5: "5X", 6: "6X", A: "1C", B: "1X", C: "2X" },
  S: { 1: "1C", 5: "5X", A: "1C" },
  C: { 1: "2I", 2: "2I", 5: "5X", 6: "6I", 7: "7I" },
  I: { 5: "5A", 9: "9A" },
};
const PRECISE_MODES: Record<string, string> = { G: "W", R: "P" };

/**
 * RINEX 2 does not say which signal a phase is of, so it goes with a code that the file has: L1 with C1 and L2 with P2,
 * or else with the band's other code. Versions 2.12 and 2.20 give the civil phase a letter, and L1 is then of P1.
 */
function fromRinex2(system: string, [kind, band]: string, types: readonly string[]): ObservationCode {
  const precise = band === "1" || band === "2" ? PRECISE_MODES[system] : undefined;
  const has = (type: string) => types.includes(type);
  const isPreciseCarrier = band === "1" ? has("LA") || (has("P1") && !has("C1")) : has("P2") || !has("C2");
  const isPrecise = kind === "P" || (kind !== "C" && isPreciseCarrier);
  const mode = precise && isPrecise ? band + precise : (CIVIL_MODES[system]?.[band] ?? `${band}X`);
  return (kind === "P" ? "C" : kind) + mode;
}

/** BeiDou B1I is band 1 in RINEX 3.02. From 3.04 on band 1 is B1C, which has no I and Q components. */
function isBeidouB1I(type: string, types: readonly string[], version: number): boolean {
  if (/^.1[IQ]$/.test(type)) return true;
  return /^.1X$/.test(type) && version < 3.04 && !types.some((other) => /^.(2|1[IQDP])/.test(other));
}

/** The RINEX 3 code of each type of a header's list. Undefined for a type that no version defines. */
export function toCodes(system: string, types: readonly string[], version: number): (ObservationCode | undefined)[] {
  return types.map((type) => {
    if (/^[CPLDS][1-9A-D]$/.test(type)) return fromRinex2(system, type, types);
    if (!/^([CLDS][1-9][A-Z]|[IX]\d[A-Z]?)$/.test(type)) return undefined;
    return system === "C" && isBeidouB1I(type, types, version) ? `${type[0]}2${type[2]}` : type;
  });
}
