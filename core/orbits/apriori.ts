import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import { isSystem, type SatelliteId, SYSTEMS } from "../base/signals.ts";
import { type Day, dayStartS, formatDay, formatTime, SECONDS_PER_DAY } from "../base/time.ts";
import type { NavigationFile } from "../formats/navigation.ts";
import type { Sp3, Sp3Satellite } from "../formats/sp3.ts";
import { recordsBySatellite } from "../models/broadcast.ts";
import { aprioriArc } from "./apriori-arc.ts";
import { interpolatedClockS, predictedClockS } from "./apriori-clocks.ts";
import { createEnvironment, type Environment } from "./environment.ts";
import { nodeOfSecond, type OrbitModel, SP3_INTERVAL_S, sp3TimesS } from "./model.ts";
import { forceTerms, type RadiationModel } from "./parameters.ts";
import { broadcastPieces, dayOfSp3, type Evidence, outageNodes, type Piece, sp3Pieces } from "./pieces.ts";
import type { OrbitTables } from "./tables.ts";

interface AprioriInput {
  day: Day;
  navigation: NavigationFile[];
  /** Of the day before or of the day itself, from any centre. Others are ignored. */
  orbits: Sp3[];
  /** System letters; by default all. */
  systems?: string;
  radiation?: RadiationModel;
  tables: OrbitTables;
  warn: Warn;
}

/** What one arc misses of two days. The day's own orbits count no more than broadcast ones: they are only a start. */
const PREVIOUS_SIGMA_M = 0.1;
const OWN_SIGMA_M = 1.5;
/** Beyond this, the station stage would take a satellite's observations for blunders. */
const MAX_SIGMA_M = 5;

function gatherEvidence(
  environment: Environment,
  { day, navigation, orbits, systems = SYSTEMS.join("") }: AprioriInput,
) {
  const known = new Map<SatelliteId, Evidence>();
  const add = (satellite: SatelliteId, more: Piece[], outages: number[] = []) => {
    if (more.length === 0 || !isSystem(satellite[0]) || !systems.includes(satellite[0])) return;
    known.set(satellite, { pieces: [...(known.get(satellite)?.pieces ?? []), ...more], outages });
  };
  for (const sp3 of orbits) {
    const sigmaM = dayOfSp3(sp3) === day ? OWN_SIGMA_M : PREVIOUS_SIGMA_M;
    for (const [satellite, more] of sp3Pieces(environment, sp3, sigmaM)) add(satellite, more);
  }
  for (const [satellite, records] of recordsBySatellite(
    navigation,
    environment.firstS - 3600,
    dayStartS(day + 1) + 3600,
  )) {
    add(satellite, broadcastPieces(environment, records), outageNodes(environment, navigation, records));
  }
  // Without the day's own orbits, a satellite that has no navigation record has no clock, and no station can use it.
  const needsRecord = navigation.length > 0 && !orbits.some((sp3) => dayOfSp3(sp3) === day);
  return [...known]
    .filter(([, { pieces }]) => !needsRecord || pieces.some(({ isAntenna }) => isAntenna))
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

/**
 * Dynamic orbits through whatever is known: broadcast records with any gaps, and the orbits of the day before. The
 * stations are computed with `sp3`, and the network stage corrects the arcs of `model`, which are the same orbits.
 * Its clocks are those of the day's own file, else predicted from the day before.
 */
export function aprioriOrbits(input: AprioriInput): { sp3: Sp3; model: OrbitModel } {
  const { day, tables, warn, radiation = "ecom" } = input;
  const [own, previous] = [day, day - 1].map((wanted) => input.orbits.find((sp3) => dayOfSp3(sp3) === wanted));
  // With the day's own orbits at hand, the day before adds nothing.
  const given = own ?? previous;
  const environment = createEnvironment(tables, given ? dayOfSp3(given) : day, day);
  const timeS = sp3TimesS(day);
  const model: OrbitModel = { day, tables, radiation, frame: given?.frame ?? "WGS84", arcs: [] };
  const satellites: Sp3Satellite[] = [];
  const incomplete: string[] = [];

  for (const [satellite, evidence] of gatherEvidence(environment, { ...input, orbits: given ? [given] : [] })) {
    const result = aprioriArc(environment, day, satellite, evidence, forceTerms(radiation, satellite));
    const [fromS, untilS] = result?.apriori.spanS ?? [0, SECONDS_PER_DAY];
    if (untilS - fromS < SECONDS_PER_DAY) {
      warn(
        "orbit-manoeuvre",
        `${satellite} is used from ${formatTime(timeS[0] + fromS)} to ${formatTime(timeS[0] + untilS)} only`,
      );
    }
    const positionM = new Float64Array(3 * timeS.length).fill(Number.NaN);
    let [known, unknown] = [0, 0];
    for (let epoch = Math.ceil(fromS / SP3_INTERVAL_S); epoch * SP3_INTERVAL_S <= untilS; epoch++) {
      if (result && result.sigmaM(epoch) <= MAX_SIGMA_M) {
        positionM.set(result.arc.positionM(nodeOfSecond(epoch * SP3_INTERVAL_S)), 3 * epoch);
        known++;
      } else unknown++;
    }
    if (unknown > 0) incomplete.push(`${satellite} (${((unknown * SP3_INTERVAL_S) / 3600).toFixed(1)} h)`);
    if (!result || known < 2) continue;
    model.arcs.push(result.apriori);
    satellites.push({
      satellite,
      positionM,
      clockS: given
        ? (own ? interpolatedClockS : predictedClockS)(given, satellite, timeS)
        : timeS.map(() => Number.NaN),
      flags: new Uint8Array(timeS.length),
    });
  }
  if (satellites.length === 0)
    throw new ZerodiffError("no-apriori-orbits", `No orbit could be fitted for ${formatDay(day)}`);
  if (incomplete.length > 0) warn("apriori-orbit-gaps", `The a priori orbit has gaps for ${incomplete.join(", ")}`);
  const sp3 = {
    version: "d",
    frame: model.frame,
    agency: "ZDF",
    antennaModel: given?.antennaModel,
    intervalS: SP3_INTERVAL_S,
    timeS,
    satellites,
  };
  return { sp3, model };
}
