import { expect, it } from "vitest";
import { openInput } from "../../../cli/input-file.ts";
import { sortedGroups } from "../../../core/analysis/group.ts";
import { rms } from "../../../core/base/statistics.ts";
import { parseDay } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { readNavigation } from "../../../core/formats/navigation.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { broadcastClockS, broadcastPositionM } from "../../../core/models/broadcast.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { archiveOf } from "../../support/simulated.ts";

function expectBroadcastQuality(options, systems) {
  const archive = archiveOf({ stations: 1, hours: 1, signals: "dual", products: "broadcast", ...options });
  expect(archive.find(/^archive.*(SP3|CLK)/)).toBeUndefined();
  const { records } = readNavigation(archive.open(/MN\.rnx/));
  const { timeS, satellites } = readSp3(archive.open(/^truth.*SP3/));
  const errors = records.flatMap((record) => {
    const { positionM, clockS } = satellites.find(({ satellite }) => satellite === record.satellite);
    const near = [...timeS.keys()].filter(
      (i) => i % 2 === 0 && Math.abs(timeS[i] - record.timeS) <= ("kepler" in record ? 3600 : 900),
    );
    return near.map((i) => ({
      system: record.satellite[0],
      orbitM: norm(subtract(broadcastPositionM(record, timeS[i]), positionM.subarray(3 * i))),
      clockS: broadcastClockS(record, timeS[i]) - clockS[i],
    }));
  });
  const bySystem = sortedGroups(errors, ({ system }) => system);
  expect(bySystem.map(([system]) => system).join("")).toBe(systems);
  for (const [system, own] of bySystem) {
    // The nine numbers of a GLONASS message add an error of their own.
    expect(Math.abs(rms(own.map(({ orbitM }) => orbitM)) - 1), system).toBeLessThan(system === "R" ? 0.3 : 0.15);
    expect(rms(own.map(({ clockS }) => clockS).filter(Number.isFinite)), system).toBeLessThan(2e-9);
  }
}

it("broadcasts GPS and GLONASS to a metre and a nanosecond", () => expectBroadcastQuality({ systems: "GR" }, "GR"));

describeWithData("navigation simulated from real orbits", () => {
  it("is as good, geostationary BeiDou included", async () => {
    const orbits = [readSp3(await openInput(dataPath("mgex-2016-005/archive/products/gbm18782.sp3.gz")))];
    expectBroadcastQuality({ truth: { orbits }, from: parseDay("2016-005"), systems: "CEJ" }, "CEJ");
  });
});
