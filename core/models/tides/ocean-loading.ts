import { RAD_PER_DEG } from "../../base/constants.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { OceanLoadingSite } from "../../formats/blq.ts";
import { combineArguments, doodsonArgumentsRad } from "../fundamental-arguments.ts";
import { intervalIndex } from "../interval-index.ts";
import { toPolynomial } from "../polynomial.ts";
import { withoutGeocentreTide } from "./geocentre-tide.ts";
import { sphericalSite } from "./spherical-site.ts";
import { type Tide, tidalPotential } from "./tidal-potential.ts";

/** The columns of a BLQ file: M2, S2, N2, K2, K1, O1, P1, Q1, Mf, Mm, Ssa. */
const BLQ_TIDES = "255555 273555 245655 275555 165555 145555 163555 135655 075555 065455 057555".split(" ");
/** The phase of the potential of long-period, diurnal and semidiurnal tides. */
const SPECIES_PHASE_RAD = [Math.PI, Math.PI / 2, 0];
/** Doodson's arguments advance by this much per day, in turns. */
const CYCLES_PER_DAY = [0.966136808, 0.0366011013, 0.0027379093, 0.0003094542, 0.0001470938, 0.0000001307];
/** Each species is a carrier with a slow envelope, which a polynomial through these times holds to a micrometre. */
const ENVELOPE_NODES_DAYS = Float64Array.of(-0.5, -0.4, -0.155, 0.155, 0.4, 0.5);

const frequencyOf = (tide: Tide) => combineArguments(tide.multipliers, CYCLES_PER_DAY);

/**
 * Ocean tide loading with its minor tides (IERS Conventions 2010, section 7.1.2, by the method of Agnew's HARDISP): the
 * response to the eleven tabulated tides is interpolated in frequency to the other lines of the potential.
 */
export function createOceanLoading(site: OceanLoadingSite, siteM: Vec3, day: Day): (secondOfDay: number) => Vec3 {
  const { toEarthFixed } = sphericalSite(siteM);
  const argumentsRad = doodsonArgumentsRad(dayStartS(day) + SECONDS_PER_DAY / 2);
  const crustFixed = site.includesGeocentre ? withoutGeocentreTide(site, siteM) : site;
  const envelopes = [0, 1, 2].map((species) => envelopeOf(crustFixed, species, argumentsRad));
  const count = ENVELOPE_NODES_DAYS.length;
  return (secondOfDay) => {
    const days = secondOfDay / SECONDS_PER_DAY - 0.5;
    const upWestSouthM = [0, 0, 0];
    for (let species = 0; species < 3; species++) {
      const angleRad = 2 * Math.PI * species * CYCLES_PER_DAY[0] * days;
      const cos = Math.cos(angleRad);
      const sin = Math.sin(angleRad);
      for (let axis = 0; axis < 3; axis++) {
        const { real, imaginary } = envelopes[species][axis];
        let sumM = 0;
        for (let k = count - 1; k >= 0; k--) sumM = sumM * days + real[k] * cos - imaginary[k] * sin;
        upWestSouthM[axis] += sumM;
      }
    }
    return toEarthFixed([-upWestSouthM[1], -upWestSouthM[2], upWestSouthM[0]]);
  };
}

/** Per axis, the complex amplitude of one species as a polynomial in days from noon. */
function envelopeOf(site: OceanLoadingSite, species: number, argumentsRad: number[]) {
  const tides = tidalPotential().filter((tide) => tide.multipliers[0] === species);
  const tabulated = tides.filter((tide) => BLQ_TIDES.includes(tide.doodson));
  tabulated.sort((a, b) => frequencyOf(a) - frequencyOf(b));
  const admittance = (axis: number, part: (angleRad: number) => number) =>
    interpolant(
      tabulated.map(frequencyOf),
      tabulated.map((tide) => {
        const i = axis * BLQ_TIDES.length + BLQ_TIDES.indexOf(tide.doodson);
        return (site.amplitudeM[i] * part(-site.phaseDeg[i] * RAD_PER_DEG)) / Math.abs(tide.amplitudeM);
      }),
    );
  const count = ENVELOPE_NODES_DAYS.length;
  const axes = [0, 1, 2].map((axis) => ({
    inPhase: admittance(axis, Math.cos),
    inQuadrature: admittance(axis, Math.sin),
    real: new Float64Array(count),
    imaginary: new Float64Array(count),
  }));
  const [cosM, sinM] = [new Float64Array(count), new Float64Array(count)];
  for (const tide of tides) {
    const frequency = frequencyOf(tide);
    const noonRad = combineArguments(tide.multipliers, argumentsRad) + SPECIES_PHASE_RAD[species];
    const radPerDay = 2 * Math.PI * (frequency - species * CYCLES_PER_DAY[0]);
    for (let k = 0; k < count; k++) {
      cosM[k] = tide.amplitudeM * Math.cos(noonRad + radPerDay * ENVELOPE_NODES_DAYS[k]);
      sinM[k] = tide.amplitudeM * Math.sin(noonRad + radPerDay * ENVELOPE_NODES_DAYS[k]);
    }
    for (const { inPhase, inQuadrature, real, imaginary } of axes) {
      const a = inPhase(frequency);
      const b = inQuadrature(frequency);
      for (let k = 0; k < count; k++) {
        real[k] += a * cosM[k] - b * sinM[k];
        imaginary[k] += a * sinM[k] + b * cosM[k];
      }
    }
  }
  for (const { real, imaginary } of axes) {
    toPolynomial(ENVELOPE_NODES_DAYS, count, real, 0);
    toPolynomial(ENVELOPE_NODES_DAYS, count, imaginary, 0);
  }
  return axes;
}

/** Straight lines through three points, a cubic spline through four; constant beyond the ends. */
function interpolant(x: number[], y: number[]): (at: number) => number {
  const widths = x.slice(1).map((value, i) => value - x[i]);
  const chords = widths.map((width, i) => (y[i + 1] - y[i]) / width);
  const slopes = x.length === 4 ? splineSlopes(widths, chords) : undefined;
  return (at) => {
    const i = intervalIndex(x, at);
    const u = Math.max(0, Math.min(1, (at - x[i]) / widths[i]));
    const bend = slopes ? (1 - u) * ((1 - u) * (slopes[i] - chords[i]) - u * (slopes[i + 1] - chords[i])) : 0;
    return y[i] + u * widths[i] * (chords[i] + bend);
  };
}

/** The end slopes are those of the parabola through the three outer points; the inner ones keep the curvature whole. */
function splineSlopes([h0, h1, h2]: number[], [d0, d1, d2]: number[]): number[] {
  const first = d0 - (h0 * (d1 - d0)) / (h0 + h1);
  const last = d2 + (h2 * (d2 - d1)) / (h1 + h2);
  const right1 = 3 * (h1 * d0 + h0 * d1) - h1 * first;
  const right2 = 3 * (h2 * d1 + h1 * d2) - h1 * last;
  const determinant = 4 * (h0 + h1) * (h1 + h2) - h0 * h2;
  return [
    first,
    (2 * (h1 + h2) * right1 - h0 * right2) / determinant,
    (2 * (h0 + h1) * right2 - h2 * right1) / determinant,
    last,
  ];
}
