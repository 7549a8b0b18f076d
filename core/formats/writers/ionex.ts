import { P1_P2_CODES } from "../code-dcb.ts";
import type { Ionex } from "../ionex.ts";
import { creationStamp, PROGRAM, ProductWriter, usualStepS, wrapped } from "../product/writing.ts";

/** Writes IONEX 1.0 in units of 0.1 TECU. A NaN becomes the format's mark for an absent value. */
export function writeIonex(ionex: Ionex): Uint8Array {
  const out = new ProductWriter("IONEX");
  const { timeS, latitudeFirstDeg, latitudeStepDeg, latitudeCount } = ionex;
  if (timeS.length === 0) throw out.refusal("there is no map");
  const lastS = timeS[timeS.length - 1];
  const stepS = usualStepS(timeS);
  const isRegular = timeS.every((time, index) => time === timeS[0] + index * stepS);
  out.labelled("     1.0            IONOSPHERE MAPS     GNS", "IONEX VERSION / TYPE");
  out.labelled(PROGRAM.padEnd(40) + creationStamp(lastS), "PGM / RUN BY / DATE");
  for (const line of wrapped(ionex.description ?? [], 60)) out.labelled(line, "DESCRIPTION");
  out.labelled(out.calendar(timeS[0], 6, 6, 0), "EPOCH OF FIRST MAP");
  out.labelled(out.calendar(lastS, 6, 6, 0), "EPOCH OF LAST MAP");
  out.labelled(out.fixed(isRegular ? stepS : 0, 6), "INTERVAL");
  out.labelled(out.fixed(timeS.length, 6), "# OF MAPS IN FILE");
  out.labelled("  COSZ", "MAPPING FUNCTION");
  out.labelled(out.fixed(ionex.cutoffDeg ?? 0, 8, 1), "ELEVATION CUTOFF");
  out.labelled("Raw code and carrier phase", "OBSERVABLES USED");
  out.labelled(out.fixed(ionex.baseRadiusM / 1000, 8, 1), "BASE RADIUS");
  out.labelled("     2", "MAP DIMENSION");
  out.labelled(gridFields(out, [ionex.heightM / 1000, ionex.heightM / 1000, 0]), "HGT1 / HGT2 / DHGT");
  out.labelled(gridFields(out, axis(latitudeFirstDeg, latitudeStepDeg, latitudeCount)), "LAT1 / LAT2 / DLAT");
  out.labelled(gridFields(out, longitudes(ionex)), "LON1 / LON2 / DLON");
  out.labelled("    -1", "EXPONENT");
  if (ionex.biases.length > 0) writeBiases(out, ionex);
  out.labelled("", "END OF HEADER");
  writeMaps(out, ionex, "TEC", ionex.tecu);
  if (ionex.rmsTecu) writeMaps(out, ionex, "RMS", ionex.rmsTecu);
  out.labelled("", "END OF FILE");
  return out.bytes();
}

const axis = (first: number, step: number, count: number) => [first, first + (count - 1) * step, step];
const longitudes = (ionex: Ionex) => axis(ionex.longitudeFirstDeg, ionex.longitudeStepDeg, ionex.longitudeCount);

function gridFields(out: ProductWriter, values: number[]): string {
  const fine = values.find((value) => Math.abs(value * 10 - Math.round(value * 10)) > 1e-6);
  if (fine !== undefined) throw out.refusal(`the grid value ${fine} has more than one decimal`);
  return `  ${values.map((value) => out.fixed(value, 6, 1)).join("")}`;
}

function writeBiases(out: ProductWriter, { biases }: Ionex): void {
  out.labelled("DIFFERENTIAL CODE BIASES", "START OF AUX DATA");
  for (const { satellite, station, code, code2, valueNs, sigmaNs } of biases) {
    out.subject = `the bias of ${station || satellite}`;
    if (P1_P2_CODES[satellite[0]]?.join() !== `${code},${code2}`) {
      throw out.refusal(`the format has no place for ${code} − ${code2} of ${satellite[0]}`);
    }
    const values = out.fixed(valueNs, 10, 3) + out.fixed(sigmaNs, 10, 3);
    if (station)
      out.labelled(`   ${satellite[0]}  ${out.name(station.slice(0, 4), 20)}${values}`, "STATION / BIAS / RMS");
    else out.labelled(`   ${out.name(satellite, 3)}${values}`, "PRN / BIAS / RMS");
  }
  out.labelled("DIFFERENTIAL CODE BIASES", "END OF AUX DATA");
}

function writeMaps(out: ProductWriter, ionex: Ionex, kind: string, values: Float32Array): void {
  const { latitudeCount, longitudeCount } = ionex;
  const field = (tecu: number) => {
    if (tecu >= 999.85) throw out.refusal(`${tecu} TECU is out of range`);
    return Number.isNaN(tecu) ? " 9999" : out.fixed(tecu * 10, 5);
  };
  if (values.length !== ionex.timeS.length * latitudeCount * longitudeCount) {
    throw out.refusal(`the ${kind} values do not fill the grid`);
  }
  for (const [map, timeS] of ionex.timeS.entries()) {
    out.subject = `${kind} map ${map + 1}`;
    out.labelled(out.fixed(map + 1, 6), `START OF ${kind} MAP`);
    out.labelled(out.calendar(timeS, 6, 6, 0), "EPOCH OF CURRENT MAP");
    for (let row = 0; row < latitudeCount; row++) {
      const latitudeDeg = ionex.latitudeFirstDeg + row * ionex.latitudeStepDeg;
      out.labelled(gridFields(out, [latitudeDeg, ...longitudes(ionex), ionex.heightM / 1000]), "LAT/LON1/LON2/DLON/H");
      const start = (map * latitudeCount + row) * longitudeCount;
      const fields = Array.from(values.subarray(start, start + longitudeCount), field);
      for (let at = 0; at < longitudeCount; at += 16) out.line(...fields.slice(at, at + 16));
    }
    out.labelled(out.fixed(map + 1, 6), `END OF ${kind} MAP`);
  }
}
