import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { carrierHz, systemOf } from "../base/signals.ts";
import { dayStartS } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { geometricRangeM } from "../models/geometric-range.ts";
import { secondOrderMHz3PerTecu } from "../models/ionosphere/second-order.ts";
import { piercePoint } from "../models/ionosphere/shell.ts";
import { loadSatellite } from "../station/kernel/load-satellite.ts";
import type { LinkModel } from "../station/link-model.ts";
import { blockIifDelayM } from "./delays.ts";
import type { Ground } from "./ground.ts";
import type { SimulationSettings } from "./options.ts";
import type { Sky } from "./sky.ts";

/** The default cut-off of the station stage, so that it counts whole turns of wind-up from the same epochs. */
export const MASK_DEG = 7;
const MIN_SIN_ELEVATION = Math.sin(MASK_DEG * RAD_PER_DEG);
const UPPER_BAND_HZ = 1.5e9;

/** One satellite as one station sees it, without noise, constant delays, ambiguities and first-order ionosphere. */
export interface Rays {
  epoch: number[];
  sinElevation: number[];
  slantTecu: number[];
  bands: { band: number; frequencyHz: number; codeM: number[]; phaseM: number[] }[];
}

export function traceRays(
  settings: SimulationSettings,
  sky: Sky,
  ground: Ground,
  model: LinkModel,
  { model: satellite, nearM }: Sky["satellites"][number],
  bands: readonly number[],
): Rays {
  const { day, glonassChannels } = sky.products;
  const frequencyOf = (band: number) => carrierHz(systemOf(satellite.id), band, glonassChannels[satellite.id]);
  const rays: Rays = {
    epoch: [],
    sinElevation: [],
    slantTecu: [],
    bands: bands.map((band) => ({ band, frequencyHz: frequencyOf(band), codeM: [], phaseM: [] })),
  };
  // The station stage removes the second order only when it has maps, so a quiet archive without them has none.
  const secondOrder = settings.ionosphere === "active" || settings.extras.includes("ionex");
  const thermalMPerK = settings.thermal?.station === ground.site.name ? settings.thermal.mmPerKelvin / 1000 : 0;
  const { kernel } = model;
  const nearAt = (epoch: number): Vec3 => [nearM[3 * epoch], nearM[3 * epoch + 1], nearM[3 * epoch + 2]];
  const sight = [0, 0, 0];
  loadSatellite(kernel, satellite);
  kernel.put({
    // The range changes by metres over the error of FLIGHT_S, which leaves this flight time good for 0.03 mm.
    transmitS: ground.epochs.map(
      ({ receiver, clockS }, epoch) =>
        receiver.secondOfDay - clockS - geometricRangeM(nearAt(epoch), receiver.positionM, sight) / SPEED_OF_LIGHT_M_S,
    ),
  });
  const links = model.evaluate(satellite, rays.bands, MIN_SIN_ELEVATION);
  const [azimuthRad, elevationRad] = [kernel.view("termAzimuthRad"), kernel.view("termElevationRad")];
  const secondOrderMHz3 = kernel.view("termSecondOrderMHz3");
  const { smoothTecu, waveTecu } = sky.ionosphere;
  rays.epoch = [...kernel.view("termEpoch", links.count)];
  rays.epoch.forEach((epoch, link) => {
    const { secondOfDay } = ground.epochs[epoch].receiver;
    const { latitudeRad, longitudeRad, mapping } = piercePoint(ground.place, azimuthRad[link], elevationRad[link]);
    const tecu =
      mapping * (smoothTecu(secondOfDay, latitudeRad, longitudeRad) + waveTecu(secondOfDay, latitudeRad, longitudeRad));
    if (secondOrder) {
      secondOrderMHz3[link] =
        tecu * secondOrderMHz3PerTecu(dayStartS(day) + secondOfDay, ground.place, azimuthRad[link], elevationRad[link]);
    }
    rays.sinElevation.push(Math.sin(elevationRad[link]));
    rays.slantTecu.push(tecu);
  });
  links.sum();

  const [gradientMapping, computedM] = [kernel.view("termGradientMapping"), kernel.view("computedM")];
  rays.epoch.forEach((epoch, link) => {
    const { clockS, northGradientM, eastGradientM, temperatureC } = ground.epochs[epoch];
    const tiltM = northGradientM * Math.cos(azimuthRad[link]) + eastGradientM * Math.sin(azimuthRad[link]);
    const furtherM = gradientMapping[link] * tiltM + clockS * SPEED_OF_LIGHT_M_S;
    rays.bands.forEach(({ band, frequencyHz, codeM, phaseM }, index) => {
      let driftM = frequencyHz < UPPER_BAND_HZ ? thermalMPerK * (temperatureC - 22) : 0;
      if (band === 5 && satellite.block === "BLOCK IIF") driftM += blockIifDelayM(nearAt(epoch), sky.sunM[epoch]);
      const at = 2 * (link * bands.length + index);
      codeM.push(computedM[at] + furtherM);
      phaseM.push(computedM[at + 1] + furtherM + driftM);
    });
  });
  return rays;
}
