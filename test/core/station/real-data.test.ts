import { expect, it } from "vitest";
import * as experiments from "../../../scripts/validation/stations/experiments.ts";
import { runOnce } from "../../support/cli.ts";
import { describeWithData, score } from "../../support/real-data.ts";

const { BOR1, IGS, MGEX, score3d, solutions, stations, whole } = experiments;

async function run(args) {
  const { out, status, stderr } = await runOnce(args);
  expect(status, stderr).toBe(0);
  return out;
}

describeWithData("the station stage on real data", () => {
  it("puts the MGEX stations within 5.5 mm, and their zenith delay within 5 mm, on all systems and signals", async () => {
    const out = await run(whole(MGEX));
    expect(score3d("positions", out, MGEX).total).toBeLessThanOrEqual(5.5);
    expect(score("troposphere", out, MGEX).rms).toBeLessThanOrEqual(5);
    const used = solutions(out).flatMap(({ signals }) => signals.filter(({ used }) => used > 100));
    const bands = new Set(used.filter(({ code }) => code[0] === "L").map(({ system, code }) => system + code[1]));
    expect([...bands]).toEqual(expect.arrayContaining("G1 G2 G5 R1 R2 E1 E5 E7 E8 C2 C6 C7 J1 J2 J5".split(" ")));
  });

  it("reports sigmas within a factor of two of the real errors", async () => {
    for (const set of [MGEX, IGS]) {
      for (const ratio of experiments.errorsOverSigmas(await run(whole(set)), set)) {
        expect(ratio).toBeGreaterThan(0.5);
        expect(ratio).toBeLessThan(2);
      }
    }
  });

  it("repeats within 6.5 mm over six days of 2011", async () => {
    expect(score3d("repeatability", await run(whole(IGS)), IGS).total).toBeLessThanOrEqual(6.5);
  });

  it("follows ESBC within 19 mm epoch by epoch, no worse on all frequencies than on two", async () => {
    const all = await experiments.kinematicScatter(run);
    expect(all.count).toBeGreaterThanOrEqual(2850);
    expect(all.total).toBeLessThanOrEqual(19);
    expect(all.total).toBeLessThanOrEqual((await experiments.kinematicScatter(run, "--signals", "dual")).total);
    for (const [axis, scatterMm] of all.scatterMm.entries())
      expect(Math.abs(Math.log2(scatterMm / all.sigmaMm[axis]))).toBeLessThan(1);
  });

  it("gives the ionosphere-free result from the same two raw signals", async () => {
    const { stations, positionMm, zenithMm } = await experiments.rawAgainstIonosphereFree(run);
    expect(stations).toBe(12);
    for (const [axis, boundMm] of [2, 2, 4].entries()) expect(positionMm[axis]).toBeLessThanOrEqual(boundMm);
    expect(zenithMm).toBeLessThanOrEqual(2);
  });

  it("gives the receiver clocks of the IGS to 0.15 ns", async () => {
    const clocks = await experiments.receiverClocks(run);
    expect(clocks.map(({ station }) => station)).toEqual(["BRUS", "CAGZ"]);
    for (const { epochs, stdNs } of clocks) {
      expect(epochs).toBeGreaterThan(250);
      expect(stdNs).toBeLessThanOrEqual(0.15);
    }
  });

  it("gives the slant TEC of the IONEX maps to 1 m, with constrained biases", async () => {
    const days = await experiments.tecAgainstIonex(run);
    expect(days).toHaveLength(15);
    for (const { meanM } of days) expect(Math.abs(meanM)).toBeLessThanOrEqual(1);
  });

  it("fixes 95% of BOR1's ambiguities with the published biases, within 2 / 2 / 6 mm", async () => {
    const out = await run(stations(BOR1, "--ambiguities", "fixed"));
    const { candidates, fixed } = solutions(out)[0].ambiguities;
    expect(candidates).toBeGreaterThan(200);
    expect(fixed / candidates).toBeGreaterThanOrEqual(0.95);
    const { e, n, u } = score("positions", out, BOR1);
    expect(Math.max(e, n)).toBeLessThanOrEqual(2);
    expect(u).toBeLessThanOrEqual(6);
  });
});
