import { ANALYSIS_CODES } from "./analysis.ts";
import { CLOUD_CODES } from "./cloud.ts";
import { ESTIMATION_CODES } from "./estimation.ts";
import { FILE_CODES } from "./files.ts";
import { INGEST_CODES } from "./ingest.ts";
import { MODEL_CODES } from "./models.ts";
import { NETWORK_CODES } from "./network.ts";
import { OBSERVATION_CODES } from "./observations.ts";
import { ORBIT_CODES } from "./orbits.ts";
import { PIPELINE_CODES } from "./pipeline.ts";
import { PRODUCT_CODES } from "./products.ts";
import { SIMULATION_CODES } from "./simulation.ts";
import { STATION_CODES } from "./station.ts";

/** Every warning and rejection code, with what it means and what to do about it. Codes are never renamed. */
export const CATALOGUE = {
  ...FILE_CODES,
  ...OBSERVATION_CODES,
  ...PRODUCT_CODES,
  ...MODEL_CODES,
  ...ESTIMATION_CODES,
  ...STATION_CODES,
  ...ORBIT_CODES,
  ...NETWORK_CODES,
  ...ANALYSIS_CODES,
  ...SIMULATION_CODES,
  ...PIPELINE_CODES,
  ...CLOUD_CODES,
  ...INGEST_CODES,
} as const satisfies Record<string, { meaning: string; remedy: string }>;

export type DiagnosticCode = keyof typeof CATALOGUE;
