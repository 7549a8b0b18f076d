import type { OceanLoadingSite } from "../blq.ts";
import { PROGRAM, ProductWriter } from "../product/writing.ts";

export function writeBlq(sites: OceanLoadingSite[]): Uint8Array {
  const out = new ProductWriter("BLQ");
  out.line(`$$ Ocean loading displacement, written by ${PROGRAM}`);
  out.line("$$ COLUMN ORDER:  M2  S2  N2  K2  K1  O1  P1  Q1  MF  MM SSA");
  out.line("$$ ROW ORDER: amplitudes (m) up, west, south; then their phase lags (degrees)");
  const centreLine = (site?: OceanLoadingSite) => `$$ CMC: ${site?.includesGeocentre ? "YES" : "NO"}`;
  out.line(centreLine(sites[0]));
  out.line("$$ END HEADER");
  for (const [index, site] of sites.entries()) {
    const { name, longitudeDeg, latitudeDeg, amplitudeM, phaseDeg } = site;
    if (index > 0 && centreLine(site) !== centreLine(sites[index - 1])) out.line(centreLine(site));
    out.subject = name;
    out.line("$$");
    out.line("  ", out.name(name, 24).trimEnd());
    if (longitudeDeg !== undefined && latitudeDeg !== undefined) {
      const place = out.fixed((longitudeDeg + 360) % 360, 10, 4) + out.fixed(latitudeDeg, 10, 4);
      out.line("$$ ", out.name(`${name},`, 27), "RADI TANG  lon/lat:", place, "    0.000");
    }
    const writeRows = (values: Float64Array, field: (value: number) => string) => {
      for (let row = 0; row < 3; row++) {
        out.line(" ", ...Array.from({ length: 11 }, (_, tide) => field(values[11 * row + tide] ?? Number.NaN)));
      }
    };
    writeRows(amplitudeM, (valueM) => {
      const text = out.fixed(valueM, 7, 5);
      if (text[0] !== "0") throw out.refusal(`the amplitude ${valueM} m is 1 m or more`);
      return ` ${text.slice(1)}`;
    });
    writeRows(phaseDeg, (angleDeg) => ` ${out.fixed(angleDeg, 6, 1)}`);
  }
  out.line("$$ END TABLE");
  return out.bytes();
}
