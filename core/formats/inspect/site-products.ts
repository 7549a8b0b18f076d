import { ZerodiffError } from "../../base/diagnostics.ts";
import { readAntenna, readAntex } from "../antex.ts";
import { readBlq } from "../blq.ts";
import { readMeteorology } from "../meteorology.ts";
import { readPostSeismic, readSinex, readSsc } from "../sinex/index.ts";
import type { Sinex, SiteEquipment } from "../sinex/types.ts";
import { readSiteLog } from "../site-log.ts";
import { readTroposphereSinex } from "../troposphere-sinex.ts";
import { bySystem, type Contents, type Inspector, spanOf, timeOf } from "./contents.ts";

const TIDES = ["M2", "S2", "N2", "K2", "K1", "O1", "P1", "Q1", "MF", "MM", "SSA"];
const MAX_ANTENNA_WARNINGS = 10;

const countStations = (rows: { station: string }[]) => new Set(rows.map(({ station }) => station)).size;

/** A solution reads only the antennas that it needs. Here each one is read, to find those that are damaged. */
export const antex: Inspector = (source) => {
  const file = readAntex(source);
  let damaged = 0;
  const antennas = file.entries.flatMap((entry) => {
    try {
      return readAntenna(file, entry);
    } catch (error) {
      if (!(error instanceof ZerodiffError)) throw error;
      const cause = error.message.replace(`${source.name}: `, "").replace(/\. [^.]*\.$/, "");
      if (damaged++ < MAX_ANTENNA_WARNINGS) source.warn("product-records-skipped", cause);
      return [];
    }
  });
  const inOrbit = antennas.filter(({ vehicle }) => vehicle);
  return {
    facts: {
      model: file.model,
      receiverAntennas: antennas.length - inOrbit.length,
      satelliteAntennas: inOrbit.length,
      damagedAntennas: damaged,
      satellites: bySystem(inOrbit.map(({ serial }) => serial)),
    },
    columns: "type,radome,serial,vehicle,from,until,band,north_or_x_m,east_or_y_m,up_or_z_m",
    *rows() {
      for (const { type, radome, serial, vehicle, validFromS, validUntilS, patterns } of antennas) {
        const start = [type, radome, serial, vehicle, timeOf(validFromS), timeOf(validUntilS)];
        for (const { band, offsetM } of patterns) yield [...start, band, ...offsetM];
      }
    },
  };
};

export const blq: Inspector = (source) => {
  const sites = readBlq(source);
  return {
    facts: { stations: sites.length },
    columns: "station,axis,tide,amplitude_m,phase_deg",
    *rows() {
      for (const { name, amplitudeM, phaseDeg } of sites) {
        for (const [at, valueM] of amplitudeM.entries()) {
          yield [
            name,
            ["up", "west", "south"][Math.floor(at / TIDES.length)],
            TIDES[at % TIDES.length],
            valueM,
            phaseDeg[at],
          ];
        }
      }
    },
  };
};

const equipmentTable = (equipment: SiteEquipment[]) => ({
  columns: "station,from,until,receiver,firmware,antenna,radome,east_m,north_m,up_m",
  *rows() {
    for (const { station, fromS, untilS, receiver, firmware, antenna, radome, eccentricityEnuM } of equipment) {
      const eccentricityM = eccentricityEnuM ?? [undefined, undefined, undefined];
      yield [station, timeOf(fromS), timeOf(untilS), receiver, firmware, antenna, radome, ...eccentricityM];
    }
  },
});

/** A SINEX file may hold several tables. The listing is of the first that it has. */
function mainTable({ coordinates, postSeismic, vehicles, equipment }: Sinex): Omit<Contents, "facts"> {
  if (coordinates.length > 0) {
    return {
      columns: "station,domes,solution,time,x,y,z,sigma_x,sigma_y,sigma_z",
      rows: () =>
        coordinates.map((row) => [
          row.station,
          row.domes,
          row.solution,
          timeOf(row.epochS),
          ...row.positionM,
          ...row.sigmaM,
        ]),
    };
  }
  if (postSeismic.length > 0) {
    return {
      columns: "station,time,axis,kind,amplitude_m,relaxation_years",
      rows: () =>
        postSeismic.map((row) => [
          row.station,
          timeOf(row.quakeS),
          row.axis,
          row.kind,
          row.amplitudeM,
          row.relaxationYears,
        ]),
    };
  }
  if (vehicles.length === 0) return equipmentTable(equipment);
  return {
    columns: "vehicle,satellite,from,until,block,channel,mass_kg",
    rows: () =>
      vehicles.map((row) => [
        row.vehicle,
        row.satellite,
        timeOf(row.fromS),
        timeOf(row.untilS),
        row.block,
        row.channel,
        row.massKg,
      ]),
  };
}

const describeSinex = (file: Sinex): Contents => ({
  facts: {
    agency: file.agency,
    stations: countStations([...file.coordinates, ...file.equipment, ...file.postSeismic]),
    coordinates: file.coordinates.length,
    covariance: file.covarianceM2 !== undefined,
    equipmentRecords: file.equipment.length,
    postSeismicTerms: file.postSeismic.length,
    vehicleRecords: file.vehicles.length,
  },
  ...mainTable(file),
});
export const sinex: Inspector = (source) => describeSinex(readSinex(source));
export const ssc: Inspector = (source) => describeSinex(readSsc(source));
export const postSeismic: Inspector = (source) => describeSinex(readPostSeismic(source));

export const siteLog: Inspector = (source) => {
  const equipment = readSiteLog(source);
  const antennas = equipment.filter(({ antenna }) => antenna).length;
  const receivers = equipment.filter(({ receiver }) => receiver).length;
  return { facts: { station: equipment[0]?.station, antennas, receivers }, ...equipmentTable(equipment) };
};

export const troposphere: Inspector = (source) => {
  const { agency, mapping, stations } = readTroposphereSinex(source);
  return {
    facts: { agency, mapping, stations: stations.length, ...spanOf(stations.map(({ timeS }) => timeS)) },
    columns: "time,station,zenith_m,zenith_sigma_m,north_m,east_m",
    *rows() {
      for (const { station, timeS, zenithM, zenithSigmaM, northM, eastM } of stations) {
        for (const [at, epochS] of timeS.entries()) {
          yield [timeOf(epochS), station, zenithM[at], zenithSigmaM[at], northM?.[at], eastM?.[at]];
        }
      }
    },
  };
};

export const meteorology: Inspector = (source) => {
  const { markerName, types, records } = readMeteorology(source);
  return {
    facts: { marker: markerName, types, ...spanOf([records.map(({ timeS }) => timeS)]) },
    columns: "time,type,value",
    *rows() {
      for (const { timeS, values } of records) {
        for (const [at, value] of values.entries()) if (!Number.isNaN(value)) yield [timeOf(timeS), types[at], value];
      }
    },
  };
};
