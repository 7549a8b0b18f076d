import { RAD_PER_DEG } from "../../base/constants.ts";
import type { SatelliteId } from "../../base/signals.ts";
import { type Day, dayStartS } from "../../base/time.ts";
import type { Orbex } from "../../formats/orbex.ts";
import { usableInterval } from "../interval-index.ts";
import type { OrbitTrack } from "../orbit-interpolation.ts";
import { yawLawOf } from "./laws.ts";
import type { OrbitFrame } from "./orbit-frame.ts";
import { createOrbitFrame, sunGeometryOf } from "./sun-geometry.ts";
import { UNKNOWN_YAW_SIGMA_RAD, wrapRad, type Yaw, type YawLaw } from "./turn.ts";

export interface Attitude {
  frame: OrbitFrame;
  /** With the Sun higher above the orbit, the yaw is always nominal. */
  maxSinBeta: number;
  /**
   * Moves `frame` to the satellite, and gives its yaw unless that is nominal. The sigma is small in a modelled turn, and 1
   * when the yaw is unknown. Times may come in any order.
   */
  departure(secondOfDay: number, state: Float64Array): Yaw | undefined;
}

const MAX_ORBEX_STEP_S = 1800;

/** From ORBEX where it has the satellite, else from the yaw law of the block, which is its ANTEX type. */
export function createAttitude(
  satellite: { id: SatelliteId; vehicle: string; block: string },
  orbit: OrbitTrack,
  day: Day,
  orbex?: Orbex,
): Attitude {
  const model = new ModelledAttitude(yawLawOf(satellite.block, satellite.vehicle, day), createOrbitFrame(day));
  const series = orbex?.satellites.find((entry) => entry.satellite === satellite.id);
  return series ? new TabulatedAttitude(model, series, orbit, day) : model;
}

class ModelledAttitude implements Attitude {
  readonly maxSinBeta: number;

  constructor(
    private readonly law: YawLaw,
    readonly frame: OrbitFrame,
  ) {
    this.maxSinBeta = Math.sin(law.maxBetaDeg * RAD_PER_DEG);
  }

  yawRad(secondOfDay: number, state: Float64Array): number {
    return this.departure(secondOfDay, state)?.yawRad ?? this.frame.nominalYawRad;
  }

  departure(secondOfDay: number, state: Float64Array): Yaw | undefined {
    this.frame.moveTo(secondOfDay, state);
    return Math.abs(this.frame.sunNormal) > this.maxSinBeta ? undefined : this.law.yaw(sunGeometryOf(this.frame));
  }
}

/** Interpolates the file's yaw less the model's, which follows a turn even between nodes 15 minutes apart. */
class TabulatedAttitude implements Attitude {
  readonly maxSinBeta = Number.POSITIVE_INFINITY;
  readonly frame: OrbitFrame;
  private readonly nodesS: Float64Array;
  private readonly usable: Uint8Array;
  /** Filled on demand; NaN where the orbit has a gap. */
  private readonly offsetsRad: Float64Array;
  private readonly state = new Float64Array(6);

  constructor(
    private readonly model: ModelledAttitude,
    private readonly series: Orbex["satellites"][number],
    private readonly orbit: OrbitTrack,
    day: Day,
  ) {
    const nodesS = series.timeS.map((timeS) => timeS - dayStartS(day));
    this.frame = model.frame;
    this.nodesS = nodesS;
    this.usable = Uint8Array.from(nodesS, (nodeS, i) => Number(nodesS[i + 1] - nodeS <= MAX_ORBEX_STEP_S));
    this.offsetsRad = new Float64Array(nodesS.length).fill(Number.POSITIVE_INFINITY);
  }

  departure(secondOfDay: number, state: Float64Array): Yaw | undefined {
    const { nodesS, model } = this;
    const i = usableInterval(nodesS, this.usable, secondOfDay);
    const changeRad = i < 0 ? Number.NaN : wrapRad(this.offsetRad(i + 1) - this.offsetRad(i));
    if (Number.isNaN(changeRad)) return model.departure(secondOfDay, state);
    const fraction = (secondOfDay - nodesS[i]) / (nodesS[i + 1] - nodesS[i]);
    const yawRad = model.yawRad(secondOfDay, state) + this.offsetsRad[i] + fraction * changeRad;
    // Where file and model part, the course between two nodes is in doubt.
    return { yawRad, sigmaRad: Math.min(UNKNOWN_YAW_SIGMA_RAD, Math.abs(2 * changeRad * fraction * (1 - fraction))) };
  }

  private offsetRad(node: number): number {
    if (this.offsetsRad[node] === Number.POSITIVE_INFINITY) {
      this.offsetsRad[node] = Number.NaN;
      if (this.orbit.stateAt(this.nodesS[node], this.state)) {
        const modelRad = this.model.yawRad(this.nodesS[node], this.state);
        const [w, x, y, z] = this.series.quaternion.subarray(4 * node, 4 * node + 4);
        // The first row of the rotation from Earth-fixed to body axes.
        const fileRad = this.model.frame.yawOf(w * w + x * x - y * y - z * z, 2 * (x * y - w * z), 2 * (x * z + w * y));
        this.offsetsRad[node] = fileRad - modelRad;
      }
    }
    return this.offsetsRad[node];
  }
}
