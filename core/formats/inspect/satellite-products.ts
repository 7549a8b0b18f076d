import { readBiasSinex } from "../bias-sinex.ts";
import { readCodeDcb } from "../code-dcb.ts";
import { readErp } from "../erp.ts";
import { readFinals } from "../iers-finals.ts";
import { readIonex } from "../ionex.ts";
import { readNavigation } from "../navigation.ts";
import { readOrbex } from "../orbex.ts";
import { readClocks } from "../rinex-clock.ts";
import { readSp3 } from "../sp3.ts";
import { bySystem, type Contents, type Inspector, spanOf, tally, timeOf } from "./contents.ts";

function countMissing(values: Iterable<number>): number {
  let count = 0;
  for (const value of values) if (Number.isNaN(value)) count++;
  return count;
}
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export const sp3: Inspector = (source) => {
  const { agency, frame, antennaModel, intervalS, timeS, satellites } = readSp3(source);
  return {
    facts: {
      agency,
      frame,
      antennaModel,
      ...spanOf([timeS]),
      intervalS,
      satellites: bySystem(satellites.map(({ satellite }) => satellite)),
      missingPositions: sum(satellites.map(({ positionM }) => countMissing(positionM) / 3)),
      missingClocks: sum(satellites.map(({ clockS }) => countMissing(clockS))),
      manoeuvring: satellites.filter(({ flags }) => flags.some((flag) => flag & 1)).map(({ satellite }) => satellite),
    },
    columns: "time,satellite,x,y,z,clock_s,flags",
    *rows() {
      for (const [at, epochS] of timeS.entries()) {
        for (const { satellite, positionM, clockS, flags } of satellites) {
          yield [timeOf(epochS), satellite, ...positionM.subarray(3 * at, 3 * at + 3), clockS[at], flags[at]];
        }
      }
    },
  };
};

export const clocks: Inspector = (source) => {
  const { agency, antennaModel, satellites, receivers } = readClocks(source);
  const all = [...satellites, ...receivers];
  return {
    facts: {
      agency,
      antennaModel,
      ...spanOf(all.map(({ timeS }) => timeS)),
      satellites: bySystem(satellites.map(({ name }) => name)),
      receivers: receivers.length,
    },
    columns: "time,name,clock_s",
    *rows() {
      for (const { name, timeS, clockS } of all) {
        for (const [at, epochS] of timeS.entries()) yield [timeOf(epochS), name, clockS[at]];
      }
    },
  };
};

export const navigation: Inspector = (source) => {
  const { records, glonassChannels, unused } = readNavigation(source);
  return {
    facts: {
      ...spanOf([records.map(({ timeS }) => timeS)]),
      satellites: bySystem(records.map(({ satellite }) => satellite)),
      messages: tally(records.map(({ satellite, message }) => `${satellite[0]}:${message}`)),
      unusedRecords: unused,
      unhealthy: Object.keys(tally(records.filter(({ health }) => health !== 0).map(({ satellite }) => satellite))),
      glonassChannels: Object.keys(glonassChannels).length,
    },
    columns: "time,satellite,message,health,clock_s,clock_rate,clock_square_per_s",
    rows: () => records.map((row) => [timeOf(row.timeS), row.satellite, row.message, row.health, ...row.clock]),
  };
};

export const orbex: Inspector = (source) => {
  const { agency, satellites } = readOrbex(source);
  return {
    facts: {
      agency,
      ...spanOf(satellites.map(({ timeS }) => timeS)),
      satellites: bySystem(satellites.map(({ satellite }) => satellite)),
    },
    columns: "time,satellite,q0,q1,q2,q3",
    *rows() {
      for (const { satellite, timeS, quaternion } of satellites) {
        for (const [at, epochS] of timeS.entries()) {
          yield [timeOf(epochS), satellite, ...quaternion.subarray(4 * at, 4 * at + 4)];
        }
      }
    },
  };
};

const describeBiases = ({ agency, antennaModel, biases }: ReturnType<typeof readBiasSinex>): Contents => ({
  facts: {
    agency,
    antennaModel,
    ...spanOf(biases.map(({ fromS, untilS }) => [fromS, untilS])),
    epochs: undefined,
    biases: tally(biases.map(({ kind }) => kind)),
    satellites: bySystem(biases.filter(({ station }) => !station).map(({ satellite }) => satellite)),
    stations: new Set(biases.map(({ station }) => station).filter(Boolean)).size,
    codes: Object.keys(
      tally(biases.map(({ satellite, code, code2 }) => `${satellite[0] ?? ""}:${code}${code2 && `-${code2}`}`)),
    ),
  },
  columns: "kind,satellite,vehicle,station,code,code2,from,until,value_ns,sigma_ns",
  *rows() {
    for (const { kind, satellite, vehicle, station, code, code2, fromS, untilS, valueNs, sigmaNs } of biases) {
      yield [kind, satellite, vehicle, station, code, code2, timeOf(fromS), timeOf(untilS), valueNs, sigmaNs];
    }
  },
});
export const biasSinex: Inspector = (source) => describeBiases(readBiasSinex(source));
export const codeDcb: Inspector = (source) => describeBiases(readCodeDcb(source));

const describeRotation = (rows: ReturnType<typeof readErp>): Contents => ({
  facts: { epochs: rows.length, firstMjd: rows[0].mjd, lastMjd: rows[rows.length - 1].mjd },
  columns: "mjd,x_pole_rad,y_pole_rad,ut1_minus_utc_s,lod_s",
  rows: () => rows.map((row) => [row.mjd, row.xPoleRad, row.yPoleRad, row.ut1MinusUtcS, row.lodS]),
});
export const erp: Inspector = (source) => describeRotation(readErp(source));
export const finals: Inspector = (source) => describeRotation(readFinals(source));

export const ionex: Inspector = (source) => {
  const file = readIonex(source);
  const { timeS, heightM, latitudeStepDeg, longitudeStepDeg, latitudeCount, longitudeCount, tecu, rmsTecu } = file;
  const single = (value?: number) => value && Number(value.toPrecision(6));
  return {
    facts: {
      ...spanOf([timeS]),
      heightM,
      latitudeStepDeg,
      longitudeStepDeg,
      missingValues: countMissing(tecu),
      biases: file.biases.length,
    },
    columns: "time,latitude_deg,longitude_deg,tecu,rms_tecu",
    *rows() {
      for (const [at, value] of tecu.entries()) {
        const row = Math.floor(at / longitudeCount);
        const latitudeDeg = file.latitudeFirstDeg + (row % latitudeCount) * latitudeStepDeg;
        const longitudeDeg = file.longitudeFirstDeg + (at % longitudeCount) * longitudeStepDeg;
        const time = timeOf(timeS[Math.floor(row / latitudeCount)]);
        yield [time, latitudeDeg, longitudeDeg, single(value), single(rmsTecu?.[at])];
      }
    },
  };
};
