import type { BiasFile } from "../bias-sinex.ts";
import { clipped, finiteRange, ProductWriter, zeroPadded } from "../product/writing.ts";

const HEADING =
  "BIAS SVN_ PRN STATION__ OBS1 OBS2 BIAS_START____ BIAS_END______ UNIT __ESTIMATED_VALUE____ _STD_DEV___";

/** Writes Bias-SINEX 1.00, in GPS time and nanoseconds. */
export function writeBiasSinex(file: BiasFile): Uint8Array {
  const out = new ProductWriter("Bias-SINEX");
  const { biases } = file;
  const [fromS, untilS] = finiteRange(biases.flatMap((bias) => [bias.fromS, bias.untilS]));
  const [spacingS] = finiteRange(biases.map((bias) => bias.untilS - bias.fromS));
  const isAbsolute = biases.every(({ kind }) => kind === "OSB");
  const agency = clipped(file.agency, 3);
  const [from, until] = [out.sinexTime(fromS, 4), out.sinexTime(untilS, 4)];
  out.line(
    `%=BIA 1.00 ${agency} ${until} ${agency} ${from} ${until} ${isAbsolute ? "A" : "R"} `,
    zeroPadded(biases.length, 8),
  );
  out.referenceBlocks("Signal biases", file.comments);

  out.block("BIAS/DESCRIPTION", `${"KEYWORD".padEnd(39, "_")} ${"VALUE(S)".padEnd(39, "_")}`, () => {
    const keyword = (name: string, value: string) => out.line(" ", name.padEnd(40), clipped(value, 39).trimEnd());
    if (file.samplingS) keyword("OBSERVATION_SAMPLING", out.fixed(file.samplingS, 12));
    if (Number.isFinite(spacingS)) keyword("PARAMETER_SPACING", out.fixed(spacingS, 12));
    keyword("DETERMINATION_METHOD", "COMBINED_ANALYSIS");
    keyword("BIAS_MODE", isAbsolute ? "ABSOLUTE" : "RELATIVE");
    if (file.antennaModel) keyword("APC_MODEL", file.antennaModel);
    keyword("TIME_SYSTEM", "G");
    for (const [system, codes] of Object.entries(file.clockReferences)) {
      keyword("SATELLITE_CLOCK_REFERENCE_OBSERVABLES", [system, ...codes].join("  "));
    }
  });

  out.block("BIAS/SOLUTION", HEADING, () => {
    for (const bias of biases) {
      out.subject = `${bias.station} ${bias.satellite} ${bias.code}`.trim();
      const fields = [
        out.name(bias.kind, 4),
        out.name(bias.vehicle || bias.satellite.slice(0, 1), 4),
        out.name(bias.satellite, 3),
        out.name(bias.station, 9),
        out.name(bias.code, 4),
        out.name(bias.code2, 4),
        out.sinexTime(bias.fromS, 4),
        out.sinexTime(bias.untilS, 4),
        "ns  ",
        out.fixed(bias.valueNs, 21, 5),
        bias.sigmaNs < 9999 ? out.fixed(bias.sigmaNs, 11, 5) : out.exponential(bias.sigmaNs, 11, 5),
      ];
      out.line(" ", fields.join(" "));
    }
  });
  out.line("%=ENDBIA");
  return out.bytes();
}
