import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openInput } from "../../../cli/input-file.ts";
import { fromCalendar } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { readSsc } from "../../../core/formats/sinex/index.ts";
import { framePositionM } from "../../../core/models/site-motion.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";

const YEAR_S = 365.25 * 86_400;

it("takes the solution that holds, its velocity, and post-seismic terms after the earthquake only", () => {
  const site = { station: "AAAA", epochS: 0, velocityMPerYear: [0, 0.02, 0] };
  const frame = {
    coordinates: [
      { ...site, solution: 1, fromS: 0, untilS: 2 * YEAR_S, positionM: [6_378_137, 0, 0] },
      { ...site, solution: 2, fromS: 2 * YEAR_S, untilS: 2.5 * YEAR_S, positionM: [6_378_137, 1, 0] },
    ],
    postSeismic: [
      { station: "AAAA", quakeS: 2 * YEAR_S, axis: "north", kind: "log", amplitudeM: 0.1, relaxationYears: 1 },
      { station: "AAAA", quakeS: 2 * YEAR_S, axis: "up", kind: "exp", amplitudeM: 0.2, relaxationYears: 1 },
    ],
  };
  const missM = (years, wantedM) => norm(subtract(framePositionM(frame, "AAAA00XYZ", years * YEAR_S), wantedM));
  expect(missM(1, [6_378_137, 0.02, 0])).toBeLessThan(1e-6);
  expect(missM(3, [6_378_137.126424, 1.06, 0.069315])).toBeLessThan(1e-6);
  expect(framePositionM(frame, "BBBB", 0)).toBeUndefined();
});

describeWithData("ITRF2014", () => {
  it("carries European stations to where the IGS saw them in 2016", async () => {
    const frame = readSsc(await openInput(dataPath("tables/ITRF2014_GNSS.SSC.txt.gz")));
    const rows = readFileSync(dataPath("mgex-2016-005/reference/positions.csv"), "utf8").split("\n");
    for (const station of ["BRST", "BRUX"]) {
      const seenM = rows
        .find((row) => row.startsWith(station))
        .split(",")
        .slice(1)
        .map(Number);
      // Six years of plate motion are 15 cm. The reference is one day's solution, in IGb08.
      expect(norm(subtract(framePositionM(frame, station, fromCalendar(2016, 1, 5, 12)), seenM))).toBeLessThan(0.015);
    }
  });
});
