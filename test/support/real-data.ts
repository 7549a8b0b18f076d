import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { describeIf } from "./availability.ts";

const root = resolve(process.env.ZERODIFF_TEST_DATA ?? join(import.meta.dirname, "../../../shared/gnss"));

export const dataPath = (...parts) => join(root, ...parts);

export const describeWithData = (name, suite) =>
  describeIf(existsSync(dataPath("mgex-2016-005")), `the real data in ${root} (set ZERODIFF_TEST_DATA)`, name, suite);

/** The figures of the scoring script that lies beside the data, and shares no code with the product. */
export function score(kind, out, dataSet) {
  const text = execFileSync("python3", [join(root, "../score"), kind, out, dataPath(dataSet)], { encoding: "utf8" });
  return JSON.parse(text.trim().split("\n").at(-1));
}
