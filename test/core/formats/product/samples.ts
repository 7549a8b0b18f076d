import { RAD_PER_ARCSEC } from "../../../../core/base/constants.ts";
import { fromCalendar } from "../../../../core/base/time.ts";

/** Invented products, with every value on its format's last digit. */
export const START_S = fromCalendar(2021, 3, 14);
const timesS = (count, stepS) => Float64Array.from({ length: count }, (_, index) => START_S + index * stepS);
const series = (count, first, step) => Float64Array.from({ length: count }, (_, index) => first + index * step);
const DAY = { fromS: START_S, untilS: START_S + 86_400 };
const NORTH_M = [4_100_200.125, 700_300.5, 4_820_400.75];
const SOUTH_M = [-4_050_100.25, 4_210_200.375, -2_545_300.625];

export const sp3 = {
  version: "d",
  frame: "IGS20",
  agency: "ZDF",
  antennaModel: "IGS20_2290",
  intervalS: 900,
  timeS: timesS(3, 900),
  satellites: ["G05", "E36", "C61"].map((satellite, rank) => ({
    satellite,
    positionM: series(9, -15_000_000.125 + rank * 1000, 3_333_333.333),
    clockS: series(3, -123.456789e-6 * (rank + 1), 1.111e-9),
    flags: Uint8Array.of(0, rank, 4),
  })),
};

export const clocks = {
  version: 3,
  agency: "ZDF",
  antennaModel: "IGS20_2290",
  satellites: ["G05", "R24"].map((name, rank) => ({
    name,
    timeS: timesS(3, 30),
    clockS: series(3, -4.56789012345e-4 * (rank + 1), 1.5e-10),
  })),
  receivers: [{ name: "NORD", timeS: timesS(2, 60), clockS: series(2, 7.25e-9, 1e-12), positionM: NORTH_M }],
};
export const wideClocks = { ...clocks, version: 3.04, receivers: [{ ...clocks.receivers[0], name: "NORD00NOR" }] };

export const antennas = [
  {
    ...{ type: "BLOCK IIF", radome: "", serial: "G05", vehicle: "G063" },
    ...{ validFromS: START_S - 86_400, validUntilS: START_S + 86_400 },
    ...{ zenithFirstDeg: 0, zenithStepDeg: 2, zenithCount: 8, azimuthStepDeg: 0 },
    patterns: ["G01", "G02"].map((band) => ({
      band,
      offsetM: [0.394, 0.001, 1.5018],
      meanM: series(8, -0.0061, 0.00125),
    })),
  },
  {
    ...{ type: "TESTANT.R4", radome: "DOME", serial: "", vehicle: "" },
    ...{ validFromS: -Infinity, validUntilS: Infinity },
    ...{ zenithFirstDeg: 0, zenithStepDeg: 10, zenithCount: 10, azimuthStepDeg: 120 },
    patterns: [
      {
        band: "E05",
        offsetM: [0.00112, -0.00034, 0.15678],
        meanM: series(10, 0, -0.00051),
        gridM: series(40, -0.004, 0.00021),
      },
    ],
  },
];

export const loading = ["NORD", "SUED"].map((name, rank) => ({
  name,
  longitudeDeg: 9.6927 + 200 * rank,
  latitudeDeg: 49.2101 - 70 * rank,
  amplitudeM: series(33, 0.00001 + rank * 0.01, 0.00037),
  phaseDeg: series(33, -179.9 + rank, 10.7),
}));

export const rotation = [0, 1, 2].map((day) => ({
  mjd: 59_287.5 + day,
  xPoleRad: (0.064321 + day * 0.001) * RAD_PER_ARCSEC,
  yPoleRad: 0.398765 * RAD_PER_ARCSEC,
  ut1MinusUtcS: -0.1712345 + day * 0.0002,
  lodS: -0.0002001,
  xRateRadPerDay: 0.001002 * RAD_PER_ARCSEC,
  yRateRadPerDay: -0.000003 * RAD_PER_ARCSEC,
}));

const bias = { kind: "OSB", vehicle: "", station: "", code2: "", ...DAY, sigmaNs: 0.012 };
export const biases = {
  agency: "ZDF",
  comments: ["The satellites' biases sum to zero."],
  antennaModel: "IGS20_2290",
  clockReferences: { G: ["C1W", "C2W"] },
  biases: [
    { ...bias, satellite: "G05", vehicle: "G063", code: "C1C", valueNs: -12.34567 },
    { ...bias, satellite: "E36", code: "L5Q", valueNs: 0.25 },
    { ...bias, satellite: "G", station: "NORD00NOR", code: "C2W", valueNs: 101.5 },
  ],
};

const pair = { ...bias, kind: "DSB", satellite: "G05", code: "C1W", code2: "C2W", untilS: START_S + 7200 };
export const ionex = {
  timeS: timesS(2, 7200),
  ...{ heightM: 450_000, baseRadiusM: 6_371_000 },
  ...{ latitudeFirstDeg: 60, latitudeStepDeg: -60, latitudeCount: 3 },
  ...{ longitudeFirstDeg: -180, longitudeStepDeg: 20, longitudeCount: 19 },
  tecu: Float32Array.from(series(114, 1, 0.5)),
  rmsTecu: Float32Array.from(series(114, 57, -0.5)),
  biases: [
    { ...pair, valueNs: -7.125 },
    { ...pair, satellite: "G", station: "NORD", valueNs: 13.5 },
  ],
};

const site = { solution: 1, ...DAY, epochS: START_S + 43_200, sigmaM: [0.002, 0.002, 0.002] };
const north = { station: "NORD", domes: "12345M001" };
export const sinex = {
  agency: "ZDF",
  comments: ["Invented."],
  coordinates: [
    { ...site, ...north, positionM: NORTH_M },
    { ...site, station: "SUED", domes: "", positionM: SOUTH_M },
  ],
  covarianceM2: series(36, 0, 1).map((at) => 4e-6 * (-0.5) ** Math.abs((at % 6) - Math.floor(at / 6))),
  equipment: [
    { ...north, ...DAY, receiver: "TEST RECEIVER 5", receiverSerial: "30133", firmware: "5.2.0" },
    { ...north, ...DAY, antenna: "TESTANT.R4", radome: "DOME", antennaSerial: "" },
    { ...north, fromS: START_S, untilS: Infinity, eccentricityEnuM: [0.001, -0.002, 1.2345] },
  ],
  postSeismic: [],
  vehicles: [],
};

export const troposphere = {
  agency: "ZDF",
  mapping: "GMF",
  cutoffDeg: 7,
  stations: [NORTH_M, SOUTH_M].map((positionM, rank) => ({
    station: ["NORD00NOR", "SUED"][rank],
    positionM,
    timeS: timesS(3, 300),
    zenithM: series(3, 2.34567 - rank * 0.2, 0.00111),
    zenithSigmaM: series(3, 0.0012, 0.0001),
    northM: series(3, -0.00045, 0.0004),
    northSigmaM: series(3, 0.0002, 0),
    eastM: series(3, 0.00078, -0.00001),
    eastSigmaM: series(3, 0.0003, 0),
  })),
};
