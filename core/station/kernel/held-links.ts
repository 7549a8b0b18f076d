import type { Vec3 } from "../../base/vector.ts";
import type { ReceiverState } from "../link-model.ts";
import type { StationTable } from "../station-table.ts";
import type { Kernel } from "./kernel.ts";

/** The sizes of a `Link` and an `Observation` in assembly/held-links.ts. */
const LINK_BYTES = 128;
const OBSERVATION_BYTES = 16;

export const heldBytes = (links: number, observations: number): number =>
  LINK_BYTES * links + OBSERVATION_BYTES * observations;

/** For up to so many of each. */
export function makeRoomToHold(kernel: Kernel, links: number, observations: number, passes: number): void {
  kernel.room({ heldLinks: heldBytes(links, 0), heldObservations: heldBytes(0, observations) });
  kernel.room({ passChannel: passes, passRemovedCycles: passes, passHalfCycle: passes });
  kernel.reserve({ heldCounts: 3 });
}

/** Sorts the held links into the rows of a table. Its long columns are views of the kernel's. */
export function takeRows(
  kernel: Kernel,
  receivers: readonly ReceiverState[],
  markerM: readonly Vec3[],
  satellites: number,
): Pick<StationTable, "passes" | "epochs" | "links" | "observations"> {
  const [links, observations, passes] = kernel.view("heldCounts");
  const { length } = receivers;
  kernel.room({ linkStart: length + 1, keptEpoch: length, epochClockM: length, linkClocksM: satellites });
  kernel.room({ linkOrder: links, linkEpoch: links, linkSatellite: links, observationStart: links + 1 });
  kernel.room({ lineOfSight: 3 * links, bodyDirection: 3 * links, elevationRad: links, azimuthRad: links });
  kernel.room({ travelTimeS: links, wetMapping: links, gradientMapping: links, satelliteClockM: links });
  kernel.room({ productSigmaM: links, aprioriTecu: links, passRank: passes, passOrder: passes });
  kernel.room({ channelOf: observations, passOf: observations, residualM: observations });
  kernel.reserve({ epochEnd: length + 1, excluded: observations });
  const epochs = kernel.routines.writeTable();
  kernel.discard("heldLinks", "heldObservations");
  const kept = [...kernel.view("keptEpoch", epochs)];
  const [channel, cycles, half] = [
    kernel.view("passChannel"),
    kernel.view("passRemovedCycles"),
    kernel.view("passHalfCycle"),
  ];
  return {
    passes: Array.from(kernel.view("passOrder"), (pass) => ({
      channel: channel[pass],
      removedCycles: cycles[pass],
      halfCycle: half[pass] !== 0,
    })),
    epochs: {
      secondOfDay: new Float64Array(kept.map((epoch) => receivers[epoch].secondOfDay)),
      clockM: kernel.view("epochClockM", epochs),
      linkStart: kernel.view("linkStart", epochs + 1),
      markerM: kept.map((epoch) => markerM[epoch]),
      zenithAprioriM: new Float64Array(
        kept.map((epoch) => receivers[epoch].zenithHydrostaticM + receivers[epoch].zenithWetM),
      ),
    },
    links: {
      epoch: kernel.view("linkEpoch"),
      satellite: kernel.view("linkSatellite"),
      observationStart: kernel.view("observationStart"),
      lineOfSight: kernel.view("lineOfSight"),
      bodyDirection: kernel.view("bodyDirection"),
      elevationRad: kernel.view("elevationRad"),
      azimuthRad: kernel.view("azimuthRad"),
      travelTimeS: kernel.view("travelTimeS"),
      wetMapping: kernel.view("wetMapping"),
      gradientMapping: kernel.view("gradientMapping"),
      satelliteClockM: kernel.view("satelliteClockM"),
      productSigmaM: kernel.view("productSigmaM"),
      aprioriTecu: kernel.view("aprioriTecu"),
    },
    observations: {
      channel: kernel.view("channelOf"),
      pass: kernel.view("passOf"),
      residualM: kernel.view("residualM"),
      excluded: kernel.view("excluded"),
    },
  };
}
