import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import type { EarthRotationRow } from "../erp.ts";
import { clipped, ProductWriter } from "../product/writing.ts";

/** Writes the IGS ERP format, version 2. Sigmas and counts that are not known are 0. */
export function writeErp(rows: EarthRotationRow[], description: string): Uint8Array {
  const out = new ProductWriter("IGS ERP");
  const cells = (texts: string) => texts.split(" ").map((text) => text.padStart(10));
  const angle = (valueRad = 0) => ` ${out.fixed((valueRad / RAD_PER_ARCSEC) * 1e6, 9)}`;
  const time = (valueS = 0) => ` ${out.fixed(valueS * 1e7, 9)}`;
  out.line("version 2");
  out.line(clipped(description, 127).trimEnd());
  const counts = "  Nr  Nf  Nt";
  out.line(...cells("MJD Xpole Ypole UT1-UTC LOD Xsig Ysig UTsig LODsig"), counts, ...cells("Xrt Yrt Xrtsig Yrtsig"));
  const units = cells(' 10**-6" 10**-6" .1us .1us/d 10**-6" 10**-6" .1us .1us/d');
  out.line(...units, " ".repeat(counts.length), ' 10**-6"/d'.repeat(4));
  for (const row of rows) {
    out.subject = `MJD ${row.mjd}`;
    const { sigmas } = row;
    out.line(
      out.fixed(row.mjd, 10, Number(row.mjd.toFixed(2)) === row.mjd ? 2 : 4),
      angle(row.xPoleRad) + angle(row.yPoleRad) + time(row.ut1MinusUtcS) + time(row.lodS),
      angle(sigmas?.xPoleRad) + angle(sigmas?.yPoleRad) + time() + time(sigmas?.lodS),
      "   0".repeat(3),
      angle(row.xRateRadPerDay) + angle(row.yRateRadPerDay),
      angle(sigmas?.xRateRadPerDay) + angle(sigmas?.yRateRadPerDay),
    );
  }
  return out.bytes();
}
