import type { Antenna } from "../antex.ts";
import { PROGRAM, ProductWriter } from "../product/writing.ts";

/** Writes absolute calibrations as ANTEX 1.4. `model` is the SINEX code, such as `IGS20_2290`. */
export function writeAntex(antennas: Antenna[], model: string): Uint8Array {
  const out = new ProductWriter("ANTEX");
  out.labelled("     1.4            M", "ANTEX VERSION / SYST");
  out.labelled("A", "PCV TYPE / REFANT");
  out.labelled(`Written by ${PROGRAM}`, "COMMENT");
  out.labelled("", "END OF HEADER");
  for (const antenna of antennas) writeAntenna(out, antenna, model);
  return out.bytes();
}

function writeAntenna(out: ProductWriter, antenna: Antenna, model: string): void {
  const { type, radome, serial, vehicle, zenithFirstDeg, zenithStepDeg, zenithCount, azimuthStepDeg } = antenna;
  out.subject = `${type} ${serial}`.trim();
  const name = vehicle || !radome ? out.name(type, 20) : out.name(type, 16) + out.name(radome, 4);
  const zenithsDeg = [zenithFirstDeg, zenithFirstDeg + (zenithCount - 1) * zenithStepDeg, zenithStepDeg];
  out.labelled("", "START OF ANTENNA");
  out.labelled(name + out.name(serial, 20) + out.name(vehicle, 10), "TYPE / SERIAL NO");
  out.labelled(`${" ".repeat(20)}${PROGRAM.padEnd(20)}     0`, "METH / BY / # / DATE");
  out.labelled(out.fixed(azimuthStepDeg, 8, 1), "DAZI");
  out.labelled(`  ${zenithsDeg.map((angleDeg) => out.fixed(angleDeg, 6, 1)).join("")}`, "ZEN1 / ZEN2 / DZEN");
  out.labelled(out.fixed(antenna.patterns.length, 6), "# OF FREQUENCIES");
  if (antenna.validFromS !== -Infinity) out.labelled(out.calendar(antenna.validFromS, 6, 13, 7), "VALID FROM");
  if (antenna.validUntilS !== Infinity) out.labelled(out.calendar(antenna.validUntilS, 6, 13, 7), "VALID UNTIL");
  if (model) out.labelled(out.name(model, 10), "SINEX CODE");

  const row = (valuesM: Float64Array | undefined, index: number) =>
    Array.from({ length: zenithCount }, (_, at) => out.fixed((valuesM?.[index * zenithCount + at] ?? NaN) * 1e3, 8, 2));
  for (const { band, offsetM, meanM, gridM } of antenna.patterns) {
    out.labelled(`   ${out.name(band, 3)}`, "START OF FREQUENCY");
    out.labelled(offsetM.map((valueM) => out.fixed(valueM * 1000, 10, 2)).join(""), "NORTH / EAST / UP");
    out.line("   NOAZI", ...row(meanM, 0));
    for (let index = 0; azimuthStepDeg > 0 && index * azimuthStepDeg <= 360; index++) {
      out.line(out.fixed(index * azimuthStepDeg, 8, 1), ...row(gridM, index));
    }
    out.labelled(`   ${band}`, "END OF FREQUENCY");
  }
  out.labelled("", "END OF ANTENNA");
}
