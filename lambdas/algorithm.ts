import { networkAlgorithm, stationAlgorithm } from "../core/pipeline/build.generated.ts";

export const ALGORITHM = `${stationAlgorithm}-${networkAlgorithm}`;
