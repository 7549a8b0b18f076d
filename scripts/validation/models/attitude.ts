import { RAD_PER_DEG } from "../../../core/base/constants.ts";
import { dayOf, dayStartS } from "../../../core/base/time.ts";
import type { Antex } from "../../../core/formats/antex.ts";
import type { Orbex } from "../../../core/formats/orbex.ts";
import { findSatelliteAntenna } from "../../../core/models/antenna.ts";
import { createAttitude } from "../../../core/models/attitude/index.ts";
import { wrapRad } from "../../../core/models/attitude/turn.ts";
import { createOrbitTracks } from "../../../core/models/orbit-interpolation.ts";

interface YawComparison {
  block: string;
  /** Each less the file's yaw. */
  modelDeg: number;
  nominalDeg: number;
  /** With the file itself given to `createAttitude`. */
  tabulatedDeg: number;
  sigmaRad: number;
}

/** Yaw depends on the direction of a satellite alone, and the file's body z axis gives that. So no orbits are needed. */
export function compareYaw(orbex: Orbex, antex: Antex): YawComparison[] {
  return orbex.satellites.flatMap(({ satellite, timeS, quaternion }) => {
    const day = dayOf(timeS[0]);
    const quaternions = [...timeS].map((_, node) => [...quaternion.subarray(4 * node, 4 * node + 4)]);
    const positionM = Float64Array.from(
      quaternions.flatMap(([w, x, y, z]) => [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)]),
      (nadir) => -26.56e6 * nadir,
    );
    const arc = { satellite, positionM, clockS: new Float64Array(timeS.length), flags: new Uint8Array(timeS.length) };
    const sp3 = { version: "d", frame: "", agency: "", intervalS: timeS[1] - timeS[0], timeS, satellites: [arc] };
    const orbit = createOrbitTracks([sp3], day).get(satellite);
    const antenna = findSatelliteAntenna(antex, satellite, timeS[0]);
    if (!orbit || !antenna) return [];

    const identity = { id: satellite, vehicle: antenna.vehicle, block: antenna.type };
    const [model, tabulated] = [createAttitude(identity, orbit, day), createAttitude(identity, orbit, day, orbex)];
    const { frame } = model;
    const state = new Float64Array(6);
    return quaternions.flatMap(([w, x, y, z], node) => {
      const secondOfDay = timeS[node] - dayStartS(day);
      if (!orbit.stateAt(secondOfDay, state)) return [];
      const yaw = model.departure(secondOfDay, state);
      const fileRad = frame.yawOf(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y));
      const offDeg = (yawRad = frame.nominalYawRad) => Math.abs(wrapRad(yawRad - fileRad)) / RAD_PER_DEG;
      return {
        block: antenna.type,
        modelDeg: offDeg(yaw?.yawRad),
        nominalDeg: offDeg(),
        tabulatedDeg: offDeg(tabulated.departure(secondOfDay, state)?.yawRad),
        sigmaRad: yaw?.sigmaRad ?? 0,
      };
    });
  });
}
