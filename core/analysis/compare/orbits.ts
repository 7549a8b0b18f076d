import { median, rms } from "../../base/statistics.ts";
import { type Day, dayOf, dayStartS } from "../../base/time.ts";
import { dot, subtract, type Vec3 } from "../../base/vector.ts";
import { fitHelmert } from "../../estimation/helmert.ts";
import type { Sp3 } from "../../formats/sp3.ts";
import { createOrbitTracks } from "../../models/orbit-interpolation.ts";
import { orbitalAxes, spaceVelocityMS } from "../../orbits/frames/orbital.ts";
import { sortedGroups } from "../group.ts";
import { helmertColumns } from "./coordinates.ts";

/** A satellite this many times worse than its system's median has no say in the Helmert fit. */
const OUTLIER_MEDIANS = 5;

interface Sample {
  ownM: Vec3;
  theirM: Vec3;
  /** Radial, along-track, cross-track. */
  axes: Vec3[];
}

const rmsMm = (errorsM: readonly Vec3[]) => 1e3 * rms(errorsM.flat());

function samplesOf(ours: Sp3, reference: Sp3, day: Day) {
  const tracks = createOrbitTracks([ours], day);
  const state = new Float64Array(6);
  return reference.satellites.flatMap(({ satellite, positionM }) => {
    const own = ours.satellites.find((record) => record.satellite === satellite);
    const samples = [...reference.timeS].flatMap((timeS, i): Sample[] => {
      const theirM: Vec3 = [positionM[3 * i], positionM[3 * i + 1], positionM[3 * i + 2]];
      if (
        dayOf(timeS) !== day ||
        Number.isNaN(theirM[0]) ||
        !tracks.get(satellite)?.stateAt(timeS - dayStartS(day), state)
      )
        return [];
      const node = ours.timeS.indexOf(timeS);
      const [x, y, z] = node >= 0 && own ? own.positionM.subarray(3 * node) : state;
      const axes = orbitalAxes(theirM, spaceVelocityMS(theirM, [state[3], state[4], state[5]]));
      return Number.isNaN(x) ? [] : [{ ownM: [x, y, z], theirM, axes }];
    });
    const errorsM = samples.map(({ ownM, theirM }) => subtract(ownM, theirM));
    return samples.length > 0 ? [{ satellite, samples, errorsM }] : [];
  });
}

/**
 * Ours minus the reference, at the reference's epochs. `rmsMm` is the 1D RMS; `alignedMm` is the same after a
 * similarity per system.
 */
export function compareOrbits(ours: Sp3, reference: Sp3, day: Day) {
  const systems = sortedGroups(samplesOf(ours, reference, day), ({ satellite }) => satellite[0]).map(
    ([system, satellites]) => {
      const limitMm = OUTLIER_MEDIANS * median(satellites.map(({ errorsM }) => rmsMm(errorsM)));
      const sound = satellites.filter(({ errorsM }) => rmsMm(errorsM) <= limitMm).flatMap(({ samples }) => samples);
      const helmert = fitHelmert(
        sound.map(({ theirM }) => theirM),
        sound.map(({ ownM }) => ownM),
      );
      const residualsM = new Map(sound.map((sample, i) => [sample, helmert?.residualsM[i]]));
      const details = satellites.map(({ satellite, samples, errorsM }) => {
        const [radialMm, alongMm, crossMm] = [0, 1, 2].map(
          (axis) => 1e3 * rms(samples.map(({ axes }, i) => dot(axes[axis], errorsM[i]))),
        );
        const alignedMm = rmsMm(samples.map((sample, i) => residualsM.get(sample) ?? errorsM[i]));
        return { satellite, epochs: samples.length, radialMm, alongMm, crossMm, rmsMm: rmsMm(errorsM), alignedMm };
      });
      return { system, details, helmert };
    },
  );
  return {
    details: systems.flatMap(({ details }) => details),
    summary: systems.map(({ system, details }) => ({
      system,
      count: details.length,
      medianRmsMm: median(details.map((row) => row.rmsMm)),
      medianAlignedMm: median(details.map((row) => row.alignedMm)),
      largestMm: Math.max(...details.map((row) => row.rmsMm)),
    })),
    helmert: systems.flatMap(({ system, helmert }) => (helmert ? { system, ...helmertColumns(helmert) } : [])),
  };
}
