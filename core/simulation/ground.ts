import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { fromEnu, type Geodetic, localFrame, toGeodetic } from "../base/geodetic.ts";
import { type Day, SECONDS_PER_DAY } from "../base/time.ts";
import { add, type Vec3 } from "../base/vector.ts";
import type { Equipment } from "../formats/observations/index.ts";
import type { ReceiverState } from "../station/link-model.ts";
import { createSite } from "../station/site.ts";
import { temperatureC } from "./delays.ts";
import type { SimulationSettings } from "./options.ts";
import { dailyWalk, Random } from "./random.ts";
import { markerOn, type Site } from "./sites.ts";
import { type Sky, unheard } from "./sky.ts";

const ZENITH_WALK_M_PER_ROOT_HOUR = 0.004;
const GRADIENT_WALK_M_PER_ROOT_HOUR = 0.00015;
const CIRCLE_RADIUS_M = 500;
const CLOCK_STEP_S = 1e-3;

/** The true state of a station at one epoch. */
interface GroundEpoch {
  markerM: Vec3;
  /** With the true wet delay. */
  receiver: ReceiverState;
  clockS: number;
  northGradientM: number;
  eastGradientM: number;
  temperatureC: number;
}

export interface Ground {
  site: Site;
  markerM: Vec3;
  place: Geodetic;
  equipment: Equipment;
  mapping: string;
  epochs: GroundEpoch[];
}

function equipmentOn(site: Site, day: Day, { biasStep }: SimulationSettings): Equipment {
  return {
    fromS: Number.NEGATIVE_INFINITY,
    antenna: site.antenna.type,
    radome: site.antenna.radome,
    antennaSerial: `A${site.mount}`,
    eccentricityEnuM: site.eccentricityEnuM,
    receiver: site.receiver.name,
    receiverSerial: `R${site.name}`,
    firmware: biasStep?.station === site.name && day >= biasStep.day ? "2.0" : "1.0",
  };
}

function receiverClock({ seed, from }: SimulationSettings, site: Site, day: Day): (secondOfDay: number) => number {
  const random = new Random(seed, site.name, "clock");
  const { steered } = site.receiver;
  const walkM = dailyWalk([seed, site.name, "clock"], day, steered ? 1 : 30, 30);
  const offsetS = steered ? random.normal(2e-8) : random.uniform(0, CLOCK_STEP_S);
  const drift = steered ? 0 : random.uniform(2e-8, 6e-8);
  return (second) => {
    const freeS = offsetS + drift * ((day - from) * SECONDS_PER_DAY + second);
    return freeS - CLOCK_STEP_S * Math.round(freeS / CLOCK_STEP_S) + walkM(second) / SPEED_OF_LIGHT_M_S;
  };
}

export function createGround(settings: SimulationSettings, site: Site, { products, secondOfDay }: Sky): Ground {
  const { seed, weather, moving } = settings;
  const { day } = products;
  const markerM = markerOn(site, day, settings);
  const equipment = equipmentOn(site, day, settings);
  const model = createSite({ station: site.name, file: site.name, markerM, equipment: [equipment], products }, unheard);
  const walk = (what: string, sigma: number) => dailyWalk([seed, site.place, what], day, weather * sigma);
  const wetM = walk("zenith", ZENITH_WALK_M_PER_ROOT_HOUR);
  const [northM, eastM] = ["north", "east"].map((axis) => walk(axis, GRADIENT_WALK_M_PER_ROOT_HOUR));
  const clock = receiverClock(settings, site, day);
  const frame = localFrame(toGeodetic(markerM));

  function drivenM(second: number): Vec3 {
    if (moving?.station !== site.name) return markerM;
    const angle = (moving.speedMPerS * second) / CIRCLE_RADIUS_M;
    const enuM: Vec3 = [
      CIRCLE_RADIUS_M * Math.sin(angle),
      CIRCLE_RADIUS_M * (1 - Math.cos(angle)),
      Math.sin(2 * angle),
    ];
    return add(markerM, fromEnu(frame, enuM));
  }

  const epochs = Array.from(secondOfDay, (second): GroundEpoch => {
    const clockS = clock(second);
    const atM = drivenM(second - clockS);
    const receiver = model.stateAt(second, atM);
    // Reflected at zero, where the climate is too dry for the walk.
    receiver.zenithWetM = Math.abs(receiver.zenithWetM + wetM(second));
    return {
      markerM: atM,
      receiver,
      clockS,
      northGradientM: northM(second),
      eastGradientM: eastM(second),
      temperatureC: temperatureC(second),
    };
  });
  return { site, markerM, place: model.place, equipment, mapping: model.troposphere.name, epochs };
}
