import { RAD_PER_DEG } from "../../base/constants.ts";
import { toGeodetic } from "../../base/geodetic.ts";
import { entryOf } from "../product/reading.ts";
import { clipped, finiteRange, ProductWriter, zeroPadded } from "../product/writing.ts";
import type { Sinex, SiteCoordinates } from "../sinex/types.ts";

/** Gives the columns `CODE PT` of a site, and makes it the subject of messages. */
type SiteCode = (site: { station: string }) => string;

const SPAN = "CODE PT SOLN T _DATA_START_ __DATA_END__";
const AXES = ["X", "Y", "Z"];

/** Writes SINEX 2.02: sites, equipment, coordinates, velocities, and the covariance of the coordinates. */
export function writeSinex(sinex: Sinex): Uint8Array {
  const out = new ProductWriter("SINEX");
  const { coordinates, statistics } = sinex;
  const code = siteCodes(out);
  const moving = coordinates.filter((site) => site.velocityMPerYear);
  const [from, until] = finiteRange(coordinates.flatMap((site) => [site.fromS, site.epochS, site.untilS])).map(
    (timeS) => out.sinexTime(timeS, 2),
  );
  const agency = clipped(sinex.agency, 3);
  const count = zeroPadded(3 * (coordinates.length + moving.length), 5);
  out.line(`%=SNX 2.02 ${agency} ${until} ${agency} ${from} ${until} P ${count} 2 S`);
  out.referenceBlocks("Station coordinates", sinex.comments);
  if (statistics) {
    out.block("SOLUTION/STATISTICS", "_STATISTICAL PARAMETER________ __VALUE(S)____________", () => {
      const row = (name: string, value: number, decimals = 0) =>
        out.line(" ", name.padEnd(31), out.fixed(value, 22, decimals));
      row("NUMBER OF OBSERVATIONS", statistics.observations);
      row("NUMBER OF UNKNOWNS", statistics.unknowns);
      row("NUMBER OF DEGREES OF FREEDOM", statistics.observations - statistics.unknowns);
      row("VARIANCE FACTOR", statistics.varianceFactor, 12);
    });
  }
  writeSites(out, coordinates, code);
  writeEquipment(out, sinex, code);
  out.block("SOLUTION/EPOCHS", `${SPAN} _MEAN_EPOCH_`, () => {
    for (const site of coordinates) {
      const start = ` ${code(site)} ${out.fixed(site.solution, 4)} P `;
      out.line(start, [site.fromS, site.untilS, site.epochS].map((timeS) => out.sinexTime(timeS, 2)).join(" "));
    }
  });

  out.block(
    "SOLUTION/ESTIMATE",
    "INDEX TYPE__ CODE PT SOLN _REF_EPOCH__ UNIT S __ESTIMATED_VALUE____ _STD_DEV___",
    () => {
      let index = 0;
      const estimates = (
        site: SiteCoordinates,
        type: string,
        unit: string,
        values: readonly number[],
        sigmas: readonly number[],
      ) => {
        const owner = `${code(site)} ${out.fixed(site.solution, 4)} ${out.sinexTime(site.epochS, 2)} ${unit.padEnd(4)} 2`;
        for (const [axis, letter] of AXES.entries()) {
          const numbers = `${out.exponential(values[axis], 21, 14)} ${out.exponential(sigmas[axis], 11, 5)}`;
          out.line(` ${out.fixed(++index, 5)} ${type}${letter}   ${owner} ${numbers}`);
        }
      };
      for (const site of coordinates) estimates(site, "STA", "m", site.positionM, site.sigmaM);
      for (const site of moving) estimates(site, "VEL", "m/y", site.velocityMPerYear ?? [], [0, 0, 0]);
    },
  );
  if (sinex.covarianceM2) writeCovariance(out, sinex.covarianceM2, coordinates);
  out.line("%ENDSNX");
  return out.bytes();
}

/** The format has four letters for a site. Sites that share them get the point codes A, B and so on. */
function siteCodes(out: ProductWriter): SiteCode {
  const namesByCode = new Map<string, string[]>();
  return ({ station }) => {
    out.subject = station;
    const names = entryOf(namesByCode, station.slice(0, 4), () => []);
    if (!names.includes(station)) names.push(station);
    return `${clipped(station, 4)}  ${String.fromCharCode(65 + names.indexOf(station))}`;
  };
}

function writeSites(out: ProductWriter, coordinates: SiteCoordinates[], code: SiteCode): void {
  const angle = (valueDeg: number) => {
    const tenths = Math.round(Math.abs(valueDeg) * 36_000);
    const degrees = `${valueDeg < 0 ? "-" : ""}${Math.floor(tenths / 36_000)}`.padStart(3);
    return `${degrees} ${out.fixed(Math.floor(tenths / 600) % 60, 2)} ${out.fixed((tenths % 600) / 10, 4, 1)}`;
  };
  out.block("SITE/ID", "CODE PT __DOMES__ T _STATION DESCRIPTION__ APPROX_LON_ APPROX_LAT_ _APP_H_", () => {
    for (const site of new Map(coordinates.map((row) => [row.station, row])).values()) {
      const domes = /^\d{5}[MS]\d{3}$/.test(site.domes) ? site.domes : "-".repeat(9);
      const start = ` ${code(site)} ${domes} P ${clipped(site.longName ?? site.station, 22)}`;
      const { longitudeRad, latitudeRad, heightM } = toGeodetic(site.positionM);
      const place = `${angle((longitudeRad / RAD_PER_DEG + 360) % 360)} ${angle(latitudeRad / RAD_PER_DEG)}`;
      out.line(`${start} ${place} ${out.fixed(heightM, 7, 1)}`);
    }
  });
}

function writeEquipment(out: ProductWriter, { equipment }: Sinex, code: SiteCode): void {
  const stated = (text: string | undefined, width: number) => clipped(text || "-".repeat(width), width);
  const block = (name: string, heading: string, fields: (row: Sinex["equipment"][number]) => string[] | undefined) => {
    out.block(name, `${SPAN} ${heading}`, () => {
      for (const row of equipment) {
        const start = ` ${code(row)} ---- P ${out.sinexTime(row.fromS, 2)} ${out.sinexTime(row.untilS, 2)} `;
        const values = fields(row);
        if (values) out.line(start, values.join(" "));
      }
    });
  };
  if (equipment.length === 0) return;
  block("SITE/RECEIVER", "DESCRIPTION_________ S/N__ FIRMWARE___", (row) =>
    row.receiver === undefined
      ? undefined
      : [stated(row.receiver, 20), stated(row.receiverSerial, 5), stated(row.firmware, 11)],
  );
  block("SITE/ANTENNA", "DESCRIPTION_________ S/N__", (row) =>
    row.antenna === undefined
      ? undefined
      : [stated(row.antenna, 16) + clipped(row.radome || "NONE", 4), stated(row.antennaSerial, 5)],
  );
  block(
    "SITE/ECCENTRICITY",
    "AXE UP______ NORTH___ EAST____",
    (row) =>
      row.eccentricityEnuM && ["UNE", ...row.eccentricityEnuM.toReversed().map((valueM) => out.fixed(valueM, 8, 4))],
  );
}

function writeCovariance(out: ProductWriter, covarianceM2: Float64Array, coordinates: SiteCoordinates[]): void {
  const size = 3 * coordinates.length;
  if (covarianceM2.length !== size * size) throw out.refusal("the covariance does not match the coordinates");
  const heading = "PARA1 PARA2 ____PARA2+0__________ ____PARA2+1__________ ____PARA2+2__________";
  out.block("SOLUTION/MATRIX_ESTIMATE L COVA", heading, () => {
    for (let row = 0; row < size; row++) {
      out.subject = `the covariance of ${coordinates[Math.floor(row / 3)].station}`;
      for (let column = 0; column <= row; column += 3) {
        const values = covarianceM2.subarray(row * size + column, row * size + Math.min(column + 3, row + 1));
        // The format lets zeros be left out.
        if (column + 3 <= row && values.every((value) => value === 0)) continue;
        const fields = Array.from(values, (value) => out.exponential(value, 22, 14));
        out.line(out.fixed(row + 1, 6), out.fixed(column + 1, 6), ...fields);
      }
    }
  });
}
