import { bandOf, isPhase } from "../../base/signals.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { ReceiverState } from "../link-model.ts";
import type { Pass } from "../link-table.ts";
import type { StationTable } from "../station-table.ts";
import { signalsOfTrack, type Track } from "../tracks.ts";
import type { Kernel } from "./kernel.ts";

/** The sizes of a `Link` and an `Observation` in assembly/held-links.ts. */
const LINK_BYTES = 128;
const OBSERVATION_BYTES = 16;

export const heldBytes = (links: number, observations: number): number =>
  LINK_BYTES * links + OBSERVATION_BYTES * observations;

/** For up to so many of each. */
export function makeRoomToHold(kernel: Kernel, links: number, observations: number): void {
  kernel.room({ heldLinks: heldBytes(links, 0), heldObservations: heldBytes(0, observations) });
  kernel.reserve({ heldCounts: 3 });
}

/** Holds the links of the track that was modelled last, and returns their passes. `breaks` are those of `findSlips`. */
export function holdTrack(
  kernel: Kernel,
  track: Track,
  breaks: readonly Uint8Array[],
  own: { links: number; satellite: number; firstChannel: number; bands: number[] },
): Pass[] {
  const { codes, phases, epoch } = track;
  const signals = signalsOfTrack(track);
  const most = own.links * phases.length;
  kernel.put({
    computedOfSignal: signals.map(({ code }) => 2 * own.bands.indexOf(bandOf(code)) + Number(isPhase(code))),
  });
  kernel.putJoined("phaseBreaks", breaks);
  kernel.putJoined(
    "phaseFlags",
    phases.map(({ lli }) => lli),
  );
  kernel.reserve({ passOfSignal: signals.length, removedM: signals.length, latestSample: signals.length });
  kernel.room({ passChannel: most, passRemovedCycles: most, passHalfCycle: most });
  const count = kernel.routines.holdLinks(own.links, own.satellite, own.firstChannel, epoch.length, codes.length);
  const [cycles, half] = [kernel.view("passRemovedCycles"), kernel.view("passHalfCycle")];
  return Array.from(kernel.view("passChannel", count), (channel, pass) => ({
    channel,
    removedCycles: cycles[pass],
    halfCycle: half[pass] !== 0,
  }));
}

/** Sorts the held links into the rows of a table. Its long columns are views of the kernel's. */
export function takeRows(
  kernel: Kernel,
  receivers: readonly ReceiverState[],
  markerM: readonly Vec3[],
  satellites: number,
  heldPasses: readonly Pass[],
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
  return {
    passes: Array.from(kernel.view("passOrder"), (pass) => heldPasses[pass]),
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
