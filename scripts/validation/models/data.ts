import { readFileSync } from "node:fs";
import type { Source } from "../../../core/formats/source.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { dataPath } from "../../real-data.ts";

/** A file of the test data, by its path there. */
export const openData = (path: string): Source =>
  openSource(path, readFileSync(dataPath(path)), (code, cause) => console.warn(`${path}: ${code}: ${cause}`));
