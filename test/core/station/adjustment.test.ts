import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { constrain, covarianceOf, epochVariances } from "../../../core/station/adjustment/covariance.ts";
import { solveDesign } from "../../../core/station/adjustment/estimate.ts";
import { createLayout } from "../../../core/station/adjustment/layout.ts";
import { simulatedStation } from "./support.ts";

const station = simulatedStation({ systems: "GE", hours: 2, intervalS: 900 });

function termsOf(source, partial, timeS) {
  if (source === undefined) return [];
  if (typeof source === "number") return [[source, partial]];
  const share = (node) => 1 - Math.abs(timeS / source.spacingS - node);
  return source.nodes.flatMap((unknown, node) => (share(node) > 0 ? [[unknown, partial * share(node)]] : []));
}

/** The same problem with no elimination: every unknown in one matrix, the epochs' and then the links' last. */
function solveDensely({ design, kernel }) {
  const weights = { observation: kernel.view("weight"), range: kernel.view("rangePriorWeight") };
  const { links, observations, channels, epochs } = design.table;
  const lasting = design.names.length;
  const perEpoch = design.epochColumns.length;
  const firstOfLinks = lasting + perEpoch * epochs.secondOfDay.length;
  const size = firstOfLinks + 2 * links.epoch.length;
  const normal = Matrix.zeros(size, size);
  const right = Matrix.zeros(size, 1);
  const observe = (terms, value, weight) => {
    for (const [i, a] of terms) {
      right.set(i, 0, right.get(i, 0) + weight * a * value);
      for (const [j, b] of terms) normal.set(i, j, normal.get(i, j) + weight * (a * b));
    }
  };
  for (const [parameter, sigma] of design.priorSigmas.entries()) observe([[parameter, 1]], 0, sigma ** -2);
  for (const { from, to, sigma } of design.ties)
    observe(
      [
        [from, 1],
        [to, -1],
      ],
      0,
      sigma ** -2,
    );
  for (let i = lasting; i < firstOfLinks; i++)
    observe([[i, 1]], 0, design.epochColumns[(i - lasting) % perEpoch].priorSigma ** -2);
  for (const [link, epoch] of links.epoch.entries()) {
    const [tec, range] = [firstOfLinks + 2 * link, firstOfLinks + 2 * link + 1];
    observe([[tec, 1]], 0, design.tecPriorWeight[link]);
    observe([[range, 1]], 0, weights.range[link]);
    const timeS = epochs.secondOfDay[epoch];
    const shared = [
      [range, 1],
      ...design.epochColumns.map(({ partial }, column) => [lasting + epoch * perEpoch + column, partial[link]]),
      ...design.rangeColumns.flatMap(({ sources, partial }) =>
        termsOf(sources[links.satellite[link]], partial[link], timeS),
      ),
    ];
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      if (observations.excluded[o]) continue;
      const channel = observations.channel[o];
      const own = design.signalTerms[channel].flatMap(({ source, partial }) => termsOf(source, partial, timeS));
      if (observations.pass[o] >= 0) own.push([design.unknownOfPass[observations.pass[o]], 1]);
      const delay = channels[channel].ionosphereMPerTecu;
      const valueM = observations.residualM[o] - design.aprioriM[channel] - delay * design.tecPrior[link];
      observe([...shared, [tec, delay], ...own], valueM, weights.observation[o]);
    }
  }
  const factor = new CholeskyDecomposition(normal.add(normal.transpose()).div(2));
  const columnOfInverse = (index) => factor.solve(Matrix.zeros(size, 1).set(index, 0, 1)).to1DArray();
  return { values: factor.solve(right).to1DArray(), columnOfInverse, lasting };
}

describe.each([false, true])("the station adjustment, kinematic: %s", (kinematic) => {
  const { estimate } = station.solve({ settings: { kinematic } }).final;
  const dense = solveDensely(estimate);

  it("equals one dense least-squares solution", () => {
    for (const [index, value] of [...estimate.values, ...estimate.epochValues].entries()) {
      expect(value, estimate.design.names[index]).toBeCloseTo(dense.values[index], 4);
    }
  });

  it("has its covariance", () => {
    const zenith = estimate.design.names.indexOf("zenith delay at 3600 s");
    const ambiguity = estimate.design.names.findIndex((name) => name.startsWith("ambiguity"));
    const [variance, covariance] = covarianceOf(estimate, [[[zenith, 1]], [[ambiguity, 1]]]);
    const expected = dense.columnOfInverse(zenith);
    expect(variance / expected[zenith]).toBeCloseTo(1, 4);
    expect(covariance / expected[ambiguity]).toBeCloseTo(1, 2);
    const index = dense.lasting + 3 * estimate.design.epochColumns.length;
    expect(epochVariances(estimate, 0)[3] / dense.columnOfInverse(index)[index]).toBeCloseTo(1, 0);
  });

  it("takes an exact constraint as an observation of infinite weight would", () => {
    const zenith = estimate.design.names.indexOf("zenith delay at 3600 s");
    const gain = dense.columnOfInverse(zenith);
    const constrained = constrain(estimate, [{ terms: [[zenith, 1]], value: estimate.values[zenith] + 0.01 }]);
    for (const [index, value] of [...constrained.values, ...constrained.epochValues].entries()) {
      expect(value).toBeCloseTo(dense.values[index] + (0.01 * gain[index]) / gain[zenith], 4);
    }
    expect(covarianceOf(constrained, [[[zenith, 1]]])[0]).toBeLessThan(1e-20);
  });
});

it("names the unknown behind a rank defect", () => {
  const { design, kernel } = station.solve().final.estimate;
  design.addParameter("something unobserved", Number.POSITIVE_INFINITY);
  expect(() => solveDesign(kernel, design, createLayout(kernel, design), "all")).toThrow(
    /do not determine "something unobserved"/,
  );
});
