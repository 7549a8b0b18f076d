import { beforeAll, describe, expect, it, vi } from "vitest";
import { ionosphereMPerTecu } from "../../../core/base/signals.ts";
import { cholesky, matrix, solve } from "../../../core/estimation/dense.ts";
import { Adjustment } from "../../../core/network/adjustment/adjustment.ts";
import { Factor } from "../../../core/network/adjustment/factor.ts";
import { single, Unknowns } from "../../../core/network/adjustment/unknowns.ts";
import { adjustCore } from "../../../core/network/core.ts";
import { receiverClock } from "../../../core/network/families/clocks.ts";
import { createSite } from "../../../core/network/site.ts";
import { networkInput, simulateNetwork } from "../../../scripts/validation/network/simulated.ts";

/** One set of normal equations over every raw observation, with each link's TEC and range error as unknowns too. */
function solveDensely({ unknowns, designs }) {
  const rows = unknowns.constraints.map(({ indices, coefficients, value, sigma }) => ({
    terms: Array.from(indices, (index, i) => [index, coefficients[i]]),
    value,
    sigma,
  }));
  for (const [index, weight] of unknowns.priorWeight.entries())
    rows.push({ terms: [[index, 1]], value: 0, sigma: weight ** -0.5 });
  const termsOf = ({ start, indices, coefficients }, row) =>
    Array.from(indices.subarray(start[row], start[row + 1]), (index, i) => [index, coefficients[start[row] + i]]);

  let size = unknowns.count;
  for (const { site, range, constants, varying, knownM } of designs) {
    const { links, observations, channels } = site.contribution.table;
    for (const link of site.arcs.flatMap((arc) => arc.links)) {
      const [tec, error] = [size++, size++];
      rows.push({ terms: [[error, 1]], value: 0, sigma: Math.sqrt(site.rangeVarianceM2[link]) });
      for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
        const signal = site.signalOf[o];
        if (signal < 0) continue;
        const { code, frequencyHz } = channels[observations.channel[o]];
        const own = [
          [tec, (code[0] === "L" ? -1 : 1) * ionosphereMPerTecu(frequencyHz)],
          [error, 1],
        ];
        const terms = [...own, ...termsOf(range, link), ...termsOf(constants, signal), ...termsOf(varying, o)];
        rows.push({ terms, value: observations.residualM[o] - knownM[signal], sigma: site.weights[o] ** -0.5 });
      }
    }
  }

  const normals = matrix(new Float64Array(size * size), size);
  for (const { terms, sigma } of rows) {
    for (const [i, a] of terms) for (const [j, b] of terms) normals.data[i * size + j] += (a * b) / sigma ** 2;
  }
  expect(cholesky(normals, { tolerance: 0 })).toBe(-1);
  // Loose datum priors make the matrix ill-conditioned, so the solution is refined on its own residuals.
  const values = new Float64Array(size);
  for (let round = 0; round < 4; round++) {
    const step = new Float64Array(size);
    for (const { terms, value, sigma } of rows) {
      const residual = terms.reduce((rest, [i, a]) => rest - a * values[i], value);
      for (const [i, a] of terms) step[i] += (a * residual) / sigma ** 2;
    }
    solve(normals, step);
    for (let i = 0; i < size; i++) values[i] += step[i];
  }
  const column = (index) => {
    const unit = new Float64Array(size);
    unit[index] = 1;
    solve(normals, unit);
    return unit;
  };
  return { values, column };
}

/** Stands in for orbits and antennas: a shift of all satellites, and a nadir term on each band. */
const extension = {
  families: [
    {
      name: "shift",
      parameters: ["x", "y", "z"].map((name) => ({ name, sigma: 0.5 })),
      rangePartials: (link, add) => link.lineOfSight.forEach((partial, axis) => void add(axis, partial)),
      constraints: [{ indices: [0, 1], coefficients: [1, 1], sigma: 0.01 }],
    },
    {
      name: "nadir",
      parameters: Array.from({ length: 9 }, (_, band) => ({ name: `band ${band}`, sigma: 0.1 })),
      bandPartials: (link, band, add) => add(band, 30 * (1 - link.bodyDirection[2])),
    },
  ],
};

describe("the joint adjustment", () => {
  let network = { contributions: [] };
  beforeAll(() => {
    network = simulateNetwork({ stations: 3, systems: "GE", hours: 0.75, radiusKm: 1500 });
  });

  it.each([
    ["held clocks", {}],
    ["constrained biases and a kinematic station", { setup: "raw-zero" }, true],
    ["estimated clocks", { estimate: ["clocks"], setup: "iono-free" }],
    ["global parameters and fixed ambiguities", { estimate: ["orbits"], ambiguities: "fixed" }],
  ])("equals one dense least-squares solution, with %s", (_, settings, kinematic = false) => {
    const contributions = network.contributions.map((own, index) => ({ ...own, kinematic: kinematic && index === 1 }));
    const { adjustment, fixing } = adjustCore(
      { ...networkInput(network, settings), orbitModel: extension },
      contributions,
    ).joint;
    if (settings.ambiguities) expect(fixing.network.counts.G.fixed).toBeGreaterThan(10);
    adjustment.solve(1e-4);
    const dense = solveDensely(adjustment);
    const worstM = Math.max(...adjustment.values.map((value, index) => Math.abs(value - dense.values[index])));
    expect(Math.max(...adjustment.values.map(Math.abs))).toBeGreaterThan(0.1);
    expect(worstM).toBeLessThan(1e-3);

    const positions = ["S001", "S003"].flatMap((name) =>
      [0, 1, 2].map((axis) => adjustment.unknowns.find(`${name} position`) + axis),
    );
    const covariance = adjustment.covariance(positions.map(single));
    for (const [i, index] of positions.entries()) {
      expect(Math.abs(adjustment.values[index] - dense.values[index])).toBeLessThan(1e-5);
      const column = dense.column(index);
      for (const [j, other] of positions.entries()) {
        const scale = Math.sqrt(covariance[i * 7] * covariance[j * 7]);
        expect(Math.abs(covariance[i * 6 + j] - column[other]) / scale).toBeLessThan(0.15);
      }
    }
  });

  it("starts so near the solution that a few steps settle it", () => {
    const steps = vi.spyOn(Factor.prototype, "solve");
    adjustCore(networkInput(network, {}), network.contributions);
    expect(steps.mock.calls.length).toBeLessThanOrEqual(4);
    steps.mockRestore();
  });

  it("names the unknown of a rank defect", () => {
    const unobserved = (site, unknowns) => {
      const declaration = { scope: "lasting", sigma: Number.POSITIVE_INFINITY, count: 2, labels: ["seen", "unseen"] };
      const first = unknowns.declare(`${site.name} offset`, declaration);
      return {
        range(link, add) {
          add(first, site.contribution.table.links.wetMapping[link]);
          add(first + 1, 0);
        },
      };
    };
    const site = createSite(network.contributions[0], { dual: true });
    const adjustment = new Adjustment(new Unknowns(), [site], [receiverClock, unobserved]);
    expect(() => adjustment.solve()).toThrow(/do not determine S001 offset unseen/);
  });
});
