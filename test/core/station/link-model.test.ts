import { expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { dot, norm } from "../../../core/base/vector.ts";
import { calibrationFor } from "../../../core/models/antenna.ts";
import { geometricRangeM } from "../../../core/models/geometric-range.ts";
import { periodicRelativityM, shapiroDelayM } from "../../../core/models/relativity.ts";
import { gradientMapping, hydrostaticMapping, wetMapping } from "../../../core/models/troposphere/mapping-functions.ts";
import { windUpCycles } from "../../../core/models/wind-up.ts";
import { createSimulation } from "../../../core/simulation/index.ts";
import { prepareDay } from "../../../core/station/day.ts";
import { Kernel } from "../../../core/station/kernel/kernel.ts";
import { loadSatellite } from "../../../core/station/kernel/load-satellite.ts";
import { LinkModel, linkModelBytes } from "../../../core/station/link-model.ts";

const simulation = createSimulation({ stations: 1, systems: "GRE" });
const day = simulation.day(simulation.settings.from);
const receivers = day.observe(simulation.sites[0]).epochs.map(({ receiver }) => receiver);
const BAND = { band: 1, frequencyHz: 1575.42e6 };

/** One link's terms from the models as TypeScript runs them; undefined when it has none. */
function termsOf({ id, orbit, clock, attitude, antenna }, receiver, atS, previousCycles) {
  const [state, axes, sight] = [new Float64Array(6), new Float64Array(9), [0, 0, 0]];
  if (!orbit.stateAt(atS, state) || Number.isNaN(clock.offsetS(atS))) return undefined;
  const rangeM = geometricRangeM(state, receiver.positionM, sight);
  const { north, east, up } = receiver.frame;
  const local = [north, east, up].map((axis) => dot(axis, sight));
  if (local[2] < 0.1) return undefined;
  const { yawRad = Number.NaN, sigmaRad = 0 } = attitude.departure(atS, state) ?? {};
  attitude.frame.writeAxes(yawRad, axes);
  const body = [0, 3, 6].map((at) => -dot(axes.subarray(at), sight));
  return {
    termGeometricM: rangeM,
    termSatelliteClockM: clock.offsetS(atS) * SPEED_OF_LIGHT_M_S,
    termRelativityM: periodicRelativityM(state),
    termShapiroM: shapiroDelayM(norm(state), norm(receiver.positionM), rangeM),
    termHydrostaticM:
      receiver.zenithHydrostaticM * hydrostaticMapping(local[2], receiver.mapping.hydrostatic, receiver.heightM),
    termWetM: receiver.zenithWetM * wetMapping(local[2], receiver.mapping.wet),
    termGradientMapping: gradientMapping(local[2]),
    termYawSigmaRad: sigmaRad,
    termWindUpCycles: windUpCycles(axes, north, east, sight, previousCycles),
    termReceiverAntennaM: calibrationFor(receiver.antenna, id[0], BAND.band).rangeM(...local),
    termSatelliteAntennaM: calibrationFor(antenna, id[0], BAND.band).rangeM(...body),
  };
}

// The models' own tests, against outside values, run them as TypeScript. In the kernel 1 / 2 would be 0.
it("gives in the kernel what the portable models give as TypeScript, also in yaw turns and at the day's ends", () => {
  const prepared = prepareDay(day.products);
  const kernel = new Kernel(linkModelBytes(receivers.length));
  const model = new LinkModel(kernel, receivers);
  const transmitS = receivers.map(({ secondOfDay }) => secondOfDay + 117.3);
  const seen = { links: 0, turning: 0, worst: 0 };
  for (const { satellite: id } of day.products.orbits[0].satellites) {
    const satellite = prepared.satellite(id);
    loadSatellite(kernel, satellite);
    kernel.put({ transmitS });
    const { count } = model.evaluate(satellite, [BAND], 0.1);
    let [link, cycles] = [0, 0];
    for (const [epoch, receiver] of receivers.entries()) {
      const terms = termsOf(satellite, receiver, transmitS[epoch], cycles);
      if (!terms) continue;
      for (const [name, value] of Object.entries(terms))
        seen.worst = Math.max(seen.worst, Math.abs(kernel.view(name)[link] - value));
      seen.turning += Number(terms.termYawSigmaRad > 0);
      cycles = terms.termWindUpCycles;
      link++;
    }
    expect(count).toBe(link);
    seen.links += count;
  }
  expect(seen.links).toBeGreaterThan(5000);
  expect(seen.turning).toBeGreaterThan(5);
  expect(seen.worst).toBeLessThan(1e-6);
});
