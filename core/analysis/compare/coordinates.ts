import { localFrame, toEnu, toGeodetic } from "../../base/geodetic.ts";
import { rms } from "../../base/statistics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { scale, subtract, type Vec3 } from "../../base/vector.ts";
import { fitHelmert, type HelmertFit } from "../../estimation/helmert.ts";
import type { Sinex } from "../../formats/sinex/index.ts";
import { framePositionM } from "../../models/site-motion.ts";

/** Three stations leave seven parameters almost nothing to show. */
const MIN_HELMERT_STATIONS = 4;
const OUTLIER_M = 0.03;

export type Frame = Pick<Sinex, "coordinates" | "postSeismic">;

export function helmertColumns({ translationM, rotationMas, scalePpb }: HelmertFit) {
  const [txMm, tyMm, tzMm] = scale(translationM, 1e3);
  const [rxMas, ryMas, rzMas] = rotationMas;
  return { txMm, tyMm, tzMm, rxMas, ryMas, rzMas, scalePpb };
}

/** Ours minus the reference at noon, as they are and after the similarity that leads from the reference to ours. */
export function compareCoordinates(ours: Frame, reference: Frame, day: Day) {
  const noonS = dayStartS(day) + SECONDS_PER_DAY / 2;
  const pairs = [...new Set(ours.coordinates.map(({ station }) => station))].sort().flatMap((station) => {
    const [ownM, theirM] = [ours, reference].map((frame) => framePositionM(frame, station, noonS));
    return ownM && theirM ? { station, ownM, theirM } : [];
  });
  const [from, to] = [pairs.map(({ theirM }) => theirM), pairs.map(({ ownM }) => ownM)];
  const helmert = pairs.length >= MIN_HELMERT_STATIONS ? fitHelmert(from, to, OUTLIER_M) : undefined;
  const details = pairs.map(({ station, ownM, theirM }, i) => {
    const localMm = (shiftM?: Vec3) => (shiftM ? scale(toEnu(localFrame(toGeodetic(theirM)), shiftM), 1e3) : []);
    const [eastMm, northMm, upMm] = localMm(subtract(ownM, theirM));
    const [alignedEastMm, alignedNorthMm, alignedUpMm] = localMm(helmert?.residualsM[i]);
    const outlier = helmert?.accepted[i] === false ? "yes" : "";
    return { station, eastMm, northMm, upMm, alignedEastMm, alignedNorthMm, alignedUpMm, outlier };
  });
  const accepted = details.filter(({ outlier }) => !outlier);
  const figures = (datum: string, rows: number[][]) => {
    const [rmsEastMm, rmsNorthMm, rmsUpMm] = [0, 1, 2].map((axis) => rms(rows.map((row) => row[axis])));
    return rows.length > 0 ? [{ datum, count: rows.length, rmsEastMm, rmsNorthMm, rmsUpMm }] : [];
  };
  return {
    details,
    summary: [
      ...figures(
        "as is",
        details.map((row) => [row.eastMm, row.northMm, row.upMm]),
      ),
      ...figures(
        "Helmert",
        helmert ? accepted.map((row) => [row.alignedEastMm, row.alignedNorthMm, row.alignedUpMm]) : [],
      ),
    ],
    helmert: helmert
      ? [{ ...helmertColumns(helmert), outliers: details.flatMap((row) => (row.outlier ? row.station : [])).join(" ") }]
      : [],
  };
}
