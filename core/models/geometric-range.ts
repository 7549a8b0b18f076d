import { EARTH_ROTATION_RAD_S, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Doubles } from "../base/portable.ts";
import type { LinearClock } from "./linear-clock.ts";

/** The distance from a satellite at transmission, with the Earth's rotation during the flight. */
export function geometricRangeM(satelliteM: Doubles, receiverM: Doubles, lineOfSight: Doubles): number {
  let x = satelliteM[0] - receiverM[0];
  let y = satelliteM[1] - receiverM[1];
  const z = satelliteM[2] - receiverM[2];
  const angleRad = (Math.sqrt(x * x + y * y + z * z) * EARTH_ROTATION_RAD_S) / SPEED_OF_LIGHT_M_S;
  const versine = 0.5 * angleRad * angleRad;
  x += angleRad * satelliteM[1] - versine * satelliteM[0];
  y -= angleRad * satelliteM[0] + versine * satelliteM[1];
  const rangeM = Math.sqrt(x * x + y * y + z * z);
  lineOfSight[0] = x / rangeM;
  lineOfSight[1] = y / rangeM;
  lineOfSight[2] = z / rangeM;
  return rangeM;
}

/** The transmission time follows from a code alone, without the receiver's clock or position. */
export function transmitSecondOfDay(clock: LinearClock, secondOfDay: number, codeM: number): number {
  const readingS = secondOfDay - codeM / SPEED_OF_LIGHT_M_S;
  return readingS - clock.offsetS(readingS);
}
