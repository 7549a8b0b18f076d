import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Source } from "../core/formats/source.ts";
import { openSource } from "../core/formats/unpack.ts";

const root = resolve(process.env.ZERODIFF_TEST_DATA ?? join(import.meta.dirname, "../../shared/gnss"));

/** A path in the folder of real data sets, which is not part of the repository. */
export const dataPath = (...parts: string[]): string => join(root, ...parts);

/** A file of the test data, by its path there. */
export const openData = (path: string): Source =>
  openSource(path, readFileSync(dataPath(path)), (code, cause) => console.warn(`${path}: ${code}: ${cause}`));

/** The figures of the scoring script that lies beside the data, and shares no code with the product. */
export function score(kind: string, out: string, dataSet: string): Record<string, number> {
  const text = execFileSync("python3", [dataPath("../score"), kind, out, dataPath(dataSet)], { encoding: "utf8" });
  return JSON.parse(text.trim().split("\n").at(-1) as string);
}
