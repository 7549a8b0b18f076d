import { networkAlgorithm, stationAlgorithm, version } from "./build.generated.ts";

export const SOFTWARE = { name: "zerodiff", version };

/** Stands for all the code that makes results. */
export const ALGORITHM = `${stationAlgorithm}-${networkAlgorithm}`;
