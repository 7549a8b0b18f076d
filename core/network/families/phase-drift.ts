import { bandOf, type SatelliteId } from "../../base/signals.ts";
import { SECONDS_PER_DAY } from "../../base/time.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import { Nodes } from "./nodes.ts";

export const DRIFT_BAND = 5;
export const DRIFT_SPACING_S = 3600;
const DRIFT = { sigma: 0.2, perRootHour: 0.03, shared: true };

export const driftName = (satellite: SatelliteId): string => `${satellite} L5 drift`;

/** The L5 phase of GPS IIF drifts against L1 and L2 with the satellite's temperature (Montenbruck et al. 2012). */
export const phaseDrift: FamilyFactory = ({ arcs, signals, contribution, epochOf }, unknowns) => ({
  varying({ arc, code, pass }) {
    const { satellite, block } = arcs[arc];
    if (pass < 0 || bandOf(code) !== DRIFT_BAND || block !== "BLOCK IIF") return undefined;
    // Without L2 the drift cannot be told from range and TEC.
    if (bandOf(signals[arcs[arc].signals[1]].code) === DRIFT_BAND) return undefined;
    const nodes = new Nodes(unknowns, driftName(satellite), [0, SECONDS_PER_DAY], DRIFT_SPACING_S, DRIFT);
    return (link, add) => nodes.addPartials(contribution.table.epochs.secondOfDay[epochOf[link]], 1, add);
  },
});
