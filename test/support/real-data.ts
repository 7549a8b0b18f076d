import { existsSync } from "node:fs";
import { dataPath, score } from "../../scripts/real-data.ts";
import { describeIf } from "./availability.ts";

export { dataPath, score };

export const describeWithData = (name, suite) =>
  describeIf(
    existsSync(dataPath("mgex-2016-005")),
    `the real data in ${dataPath()} (set ZERODIFF_TEST_DATA)`,
    name,
    suite,
  );
