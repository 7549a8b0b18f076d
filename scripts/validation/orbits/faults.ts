import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S } from "../../../core/base/constants.ts";
import { add, cross, norm, scale, subtract, unit, type Vec3 } from "../../../core/base/vector.ts";
import type { Sp3 } from "../../../core/formats/sp3.ts";

interface Faults {
  /** Along-track impulses, and the hour of each. */
  burns: Record<string, { hour: number; speedMS: number }>;
  /** Satellites that send only between two hours. */
  brief: Record<string, [number, number]>;
}

/** The orbits as they would have been with these faults. A burn acts by Hill's equations. */
export function withFaults(sp3: Sp3, { burns, brief }: Faults): Sp3 {
  const hours = sp3.timeS.map((timeS) => (timeS - sp3.timeS[0]) / 3600);
  const satellites = sp3.satellites.map((record) => {
    const [burn, [from, until] = [0, 24]] = [burns[record.satellite], brief[record.satellite]];
    const given = record.positionM;
    const at = (epoch: number): Vec3 => [given[3 * epoch], given[3 * epoch + 1], given[3 * epoch + 2]];
    const positionM = given.slice();
    const radiiM = hours.map((_, epoch) => norm(at(epoch)));
    const motionRadS = Math.sqrt(EARTH_GM_M3_S2 / ((Math.min(...radiiM) + Math.max(...radiiM)) / 2) ** 3);
    for (const [epoch, hour] of hours.entries()) {
      if (!burn || hour <= burn.hour) continue;
      // Where the satellite was an epoch ago, in the axes of now: with its position, that spans the orbital plane.
      const [x, y, z] = at(epoch - 1);
      const turnRad = EARTH_ROTATION_RAD_S * sp3.intervalS;
      const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
      const up = unit(at(epoch));
      const ahead = unit(cross(cross(up, subtract(at(epoch), [cos * x + sin * y, cos * y - sin * x, z])), up));
      const angleRad = motionRadS * 3600 * (hour - burn.hour);
      const shift = add(scale(up, 2 - 2 * Math.cos(angleRad)), scale(ahead, 4 * Math.sin(angleRad) - 3 * angleRad));
      positionM.set(add(at(epoch), scale(shift, burn.speedMS / motionRadS)), 3 * epoch);
    }
    const clockS = record.clockS.map((value, epoch) =>
      hours[epoch] < from || hours[epoch] > until ? Number.NaN : value,
    );
    return { ...record, positionM, clockS };
  });
  return { ...sp3, satellites };
}
