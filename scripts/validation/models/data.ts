import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Source } from "../../../core/formats/source.ts";
import { openSource } from "../../../core/formats/unpack.ts";

const root = resolve(process.env.ZERODIFF_TEST_DATA ?? join(import.meta.dirname, "../../../../shared/gnss"));

/** A file of the test data, by its path there. */
export const openData = (path: string): Source =>
  openSource(path, readFileSync(join(root, path)), (code, cause) => console.warn(`${path}: ${code}: ${cause}`));
