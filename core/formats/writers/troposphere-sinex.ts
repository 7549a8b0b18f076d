import { RAD_PER_DEG } from "../../base/constants.ts";
import { toGeodetic } from "../../base/geodetic.ts";
import { clipped, finiteRange, ProductWriter, usualStepS } from "../product/writing.ts";
import type { TroposphereFile, TroposphereSeries } from "../troposphere-sinex.ts";

const COLUMNS = [
  ["TROTOT", "zenithM"],
  ["STDDEV", "zenithSigmaM"],
  ["TGNTOT", "northM"],
  ["STDDEV", "northSigmaM"],
  ["TGETOT", "eastM"],
  ["STDDEV", "eastSigmaM"],
] as const;
const WIDTH = 8;
const ABSENT = "-999.000";

/** Writes SINEX_TRO 2.00 (Pacione and Douša 2019), in GPS time and millimetres. */
export function writeTroposphereSinex(file: TroposphereFile): Uint8Array {
  const out = new ProductWriter("troposphere SINEX");
  const stations = file.stations.filter(({ timeS }) => timeS.length > 0);
  if (stations.length === 0) throw out.refusal("there is no delay");
  const columns = COLUMNS.slice(0, stations.some(({ northM }) => northM) ? 6 : 2);
  const cells = (cell: (name: string) => string) => columns.map(([name]) => cell(name).padStart(7)).join("");
  const span = (series: TroposphereSeries[]) =>
    finiteRange(series.flatMap(({ timeS }) => finiteRange(timeS))).map((timeS) => out.sinexTime(timeS, 4));
  const [from, until] = span(stations);
  const agency = clipped(file.agency, 3);
  const content = stations.length === 1 ? stations[0].station.slice(0, 4) : "MIX";
  out.line(`%=TRO 2.00 ${agency} ${until} ${agency} ${from} ${until} P `, clipped(content, 4));
  out.referenceBlocks("Total zenith delays and gradients");

  out.block("TROP/DESCRIPTION", "_________KEYWORD_____________ __VALUE(S)".padEnd(79, "_"), () => {
    const keyword = (name: string, value: string) => out.line(" ", name.padEnd(30), value);
    keyword("TROPO SAMPLING INTERVAL", String(Math.round(usualStepS(stations[0].timeS))));
    keyword("TIME SYSTEM", "G");
    keyword("ELEVATION CUTOFF ANGLE", String(Number(out.fixed(file.cutoffDeg, 6, 2))));
    keyword("TROPO MAPPING FUNCTION", clipped(file.mapping, 49).trimEnd());
    keyword("TROPO PARAMETER NAMES", cells((name) => name).slice(1));
    keyword("TROPO PARAMETER UNITS", cells(() => "1e+03").slice(1));
    keyword("TROPO PARAMETER WIDTH", cells(() => String(WIDTH)).slice(1));
  });

  const located = stations.flatMap((series) => (series.positionM ? [{ ...series, positionM: series.positionM }] : []));
  out.block(
    "SITE/ID",
    "STATION__ PT __DOMES__ T _STATION_DESCRIPTION__ _LONGITUDE _LATITUDE_ _HGT_ELI_ _HGT_MSL_",
    () => {
      for (const { station, positionM } of located) {
        out.subject = station;
        const { longitudeRad, latitudeRad, heightM } = toGeodetic(positionM);
        const place =
          out.fixed((longitudeRad / RAD_PER_DEG + 360) % 360, 11, 6) + out.fixed(latitudeRad / RAD_PER_DEG, 11, 6);
        out.line(
          ` ${out.name(station, 9)}  A --------- P ${clipped(station, 22)}`,
          place,
          out.fixed(heightM, 10, 3),
          `  ${ABSENT}`,
        );
      }
    },
  );
  const heading =
    "STATION__ PT SOLN T __DATA_START__ __DATA_END____ __STA_X_____ __STA_Y_____ __STA_Z_____ SYSTEM REMRK";
  out.block("SITE/COORDINATES", heading, () => {
    for (const series of located) {
      const position = series.positionM.map((valueM) => out.fixed(valueM, 12, 3));
      const fields = [...span([series]), ...position, clipped(file.frame || "------", 6), agency];
      out.line(` ${out.name(series.station, 9)}  A    1 P `, fields.join(" "));
    }
  });

  out.block(
    "TROP/SOLUTION",
    `STATION__ ____EPOCH_____${columns.map(([name]) => name.padStart(WIDTH + 1)).join("")}`,
    () => {
      for (const series of stations) {
        out.subject = series.station;
        for (const [index, timeS] of series.timeS.entries()) {
          const values = columns.map(([, key]) => {
            const valuesM = series[key];
            return valuesM ? out.fixed(valuesM[index] * 1000, WIDTH, 2) : ABSENT;
          });
          out.line(` ${out.name(series.station, 9)} ${out.sinexTime(timeS, 4)} `, values.join(" "));
        }
      }
    },
  );
  out.line("%=ENDTRO");
  return out.bytes();
}
