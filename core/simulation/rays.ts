import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { carrierHz, systemOf } from "../base/signals.ts";
import { dayStartS } from "../base/time.ts";
import { secondOrderMHz3PerTecu } from "../models/ionosphere/second-order.ts";
import { piercePoint } from "../models/ionosphere/shell.ts";
import { geometricRangeM, LinkModel } from "../station/link-model.ts";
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
  const link = new LinkModel(satellite, bands);
  const atM: [number, number, number] = [0, 0, 0];
  const sight = [0, 0, 0];

  for (let epoch = 0; epoch < ground.epochs.length; epoch++) {
    const { receiver, clockS, northGradientM, eastGradientM, temperatureC } = ground.epochs[epoch];
    const { secondOfDay, frame } = receiver;
    for (let axis = 0; axis < 3; axis++) atM[axis] = nearM[3 * epoch + axis];
    const flightS = geometricRangeM(atM, receiver.positionM, sight) / SPEED_OF_LIGHT_M_S;
    if (!(sight[0] * frame.up[0] + sight[1] * frame.up[1] + sight[2] * frame.up[2] > MIN_SIN_ELEVATION - 1e-3))
      continue;
    // The range changes by metres over the error of FLIGHT_S, which leaves this flight time good for 0.03 mm.
    if (link.evaluate(receiver, secondOfDay - clockS - flightS, MIN_SIN_ELEVATION) !== "visible") continue;

    const { azimuthRad, elevationRad } = link;
    const gradientM =
      link.gradientMapping * (northGradientM * Math.cos(azimuthRad) + eastGradientM * Math.sin(azimuthRad));
    const rangeM = link.rangeM + gradientM + clockS * SPEED_OF_LIGHT_M_S;
    const { latitudeRad, longitudeRad, mapping } = piercePoint(ground.place, azimuthRad, elevationRad);
    const { smoothTecu, waveTecu } = sky.ionosphere;
    const tecu =
      mapping * (smoothTecu(secondOfDay, latitudeRad, longitudeRad) + waveTecu(secondOfDay, latitudeRad, longitudeRad));
    const timeS = dayStartS(day) + secondOfDay;
    const secondOrderMHz3 = secondOrder
      ? tecu * secondOrderMHz3PerTecu(timeS, ground.place, azimuthRad, elevationRad)
      : 0;
    rays.epoch.push(epoch);
    rays.sinElevation.push(link.localDirection[2]);
    rays.slantTecu.push(tecu);
    for (const [index, { band, frequencyHz, codeM, phaseM }] of rays.bands.entries()) {
      const bandM = rangeM + link.receiverAntennaM[index] + link.satelliteAntennaM[index];
      let driftM = frequencyHz < UPPER_BAND_HZ ? thermalMPerK * (temperatureC - 22) : 0;
      if (band === 5 && satellite.block === "BLOCK IIF") driftM += blockIifDelayM(atM, sky.sunM[epoch]);
      codeM.push(bandM + link.signalM(false, band, frequencyHz, secondOrderMHz3));
      phaseM.push(bandM + link.signalM(true, band, frequencyHz, secondOrderMHz3) + driftM);
    }
  }
  return rays;
}
