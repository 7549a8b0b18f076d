import { parseSinexSpan, parseSinexTime } from "../product/blocks.ts";
import { entryOf, MAX_PRODUCT_VALUES, type ProductLines } from "../product/reading.ts";
import { type SiteBlocks, siteKey } from "./sites.ts";
import type { PostSeismicTerm, Sinex, SiteCoordinates } from "./types.ts";

interface Estimate {
  index: number;
  value: number;
  sigma: number;
  epochS: number;
}

interface SiteSolution {
  key: string;
  solution: number;
  /** By parameter type, such as `STAX`. */
  estimates: Map<string, Estimate>;
}

const POSITION = ["STAX", "STAY", "STAZ"];
const VELOCITY = ["VELX", "VELY", "VELZ"];
const AXIS_NAMES: Record<string, PostSeismicTerm["axis"]> = { E: "east", N: "north", U: "up", H: "up" };
const triple = (site: SiteSolution, types: string[]) => types.flatMap((type) => site.estimates.get(type) ?? []);

/** Collects the `SOLUTION/` blocks. Parameters of satellites and of the Earth are passed over. */
export class SolutionBlocks {
  private readonly sites = new Map<string, SiteSolution>();
  private readonly spans = new Map<string, { fromS: number; untilS: number }>();
  /** An amplitude and its relaxation time are separate parameters, paired by their order. */
  private readonly quakes = new Map<
    string,
    { term: Omit<PostSeismicTerm, "amplitudeM" | "relaxationYears">; A: number[]; T: number[] }
  >();
  private matrix?: { kind: string; rows: Map<number, number>; values?: Float64Array; fault?: string };

  constructor(private readonly lines: ProductLines) {}

  read(block: string): void {
    const { lines } = this;
    if (block === "SOLUTION/ESTIMATE") this.readEstimate();
    else if (block.startsWith("SOLUTION/MATRIX_ESTIMATE")) this.readMatrixRow(block);
    else if (block === "SOLUTION/EPOCHS") {
      const span = parseSinexSpan(lines.text(16, 28), lines.text(29, 41));
      if (span) this.spans.set(`${siteKey(lines, 1)} ${lines.number(9, 13) || 1}`, span);
      else lines.skip("the span of a solution is unreadable");
    }
  }

  result(names: SiteBlocks): Pick<Sinex, "coordinates" | "covarianceM2" | "postSeismic"> {
    const coordinates: SiteCoordinates[] = [];
    for (const [id, site] of this.sites) {
      const [x, y, z] = triple(site, POSITION);
      const [vx, vy, vz] = triple(site, VELOCITY);
      if (!z || (vx && !vz))
        this.lines.skip(`the ${z ? "velocity" : "position"} of ${site.key.slice(0, 4)} lacks an axis`);
      if (!z) continue;
      coordinates.push({
        ...names.nameOf(site.key),
        solution: site.solution,
        ...(this.spans.get(id) ?? { fromS: Number.NEGATIVE_INFINITY, untilS: Number.POSITIVE_INFINITY }),
        epochS: x.epochS,
        positionM: [x.value, y.value, z.value],
        sigmaM: [x.sigma, y.sigma, z.sigma],
        ...(vz && { velocityMPerYear: [vx.value, vy.value, vz.value] }),
      });
    }
    const postSeismic = [...this.quakes.values()].flatMap(({ term, A, T }) => {
      if (A.length === T.length && T.every((years) => years > 0)) {
        return A.map((amplitudeM, index) => ({ ...term, amplitudeM, relaxationYears: T[index] }));
      }
      this.lines.skip(`a post-seismic term of ${term.station} lacks its amplitude or relaxation time`);
      return [];
    });
    return { coordinates, covarianceM2: this.covariance(3 * coordinates.length), postSeismic };
  }

  private readEstimate(): void {
    const { lines } = this;
    const type = lines.word(7, 13);
    const quake = /^([AT])(LOG|EXP)_([ENUH])$/.exec(type);
    if (!quake && !POSITION.includes(type) && !VELOCITY.includes(type)) return;
    const key = siteKey(lines, 14);
    const value = lines.number(46, 68);
    const epochS = parseSinexTime(lines.text(27, 39));
    if (Number.isNaN(value + epochS) || lines.length < 68) lines.skip(`the estimate ${type} is unreadable`);
    else if (quake) {
      const kind = quake[2] === "LOG" ? "log" : "exp";
      const term = { station: key.slice(0, 4).trim(), quakeS: epochS, axis: AXIS_NAMES[quake[3]], kind } as const;
      const pair = entryOf(this.quakes, `${key} ${epochS} ${type.slice(1)}`, () => ({ term, A: [], T: [] }));
      (quake[1] === "A" ? pair.A : pair.T).push(value);
    } else {
      const solution = lines.number(22, 26) || 1;
      const { estimates } = entryOf(this.sites, `${key} ${solution}`, () => ({ key, solution, estimates: new Map() }));
      if (estimates.has(type)) lines.skip(`${type} of ${key.slice(0, 4)} appears twice in one solution`);
      else estimates.set(type, { index: lines.number(0, 6), value, sigma: lines.number(68, 81) || 0, epochS });
    }
  }

  private startMatrix(block: string) {
    const positions = [...this.sites.values()]
      .map((site) => triple(site, POSITION))
      .filter((axes) => axes.length === 3);
    const rows = new Map(positions.flat().map(({ index }, row) => [index, row]));
    const kind = block.slice(-4);
    if (kind !== "COVA" && kind !== "CORR") return { kind, rows, fault: `the matrix is of the type ${kind}` };
    if (rows.size ** 2 > MAX_PRODUCT_VALUES)
      return { kind, rows, fault: `it has more than ${MAX_PRODUCT_VALUES} values` };
    return { kind, rows, values: new Float64Array(rows.size ** 2) };
  }

  private readMatrixRow(block: string): void {
    const { lines } = this;
    this.matrix ??= this.startMatrix(block);
    const { rows, values } = this.matrix;
    const [first, second] = [lines.number(0, 6), lines.number(6, 12)];
    if (Number.isNaN(first + second)) this.matrix.fault ??= `line ${lines.lineNumber} is unreadable`;
    const row = rows.get(first);
    if (!values || row === undefined) return;
    for (let offset = 0; offset < 3; offset++) {
      const from = 12 + 22 * offset;
      const value = lines.number(from, from + 22);
      const column = rows.get(second + offset);
      if (Number.isNaN(value)) {
        if (lines.word(from, from + 22) !== "") this.matrix.fault ??= `line ${lines.lineNumber} is unreadable`;
      } else if (column !== undefined) {
        values[row * rows.size + column] = value;
        values[column * rows.size + row] = value;
      }
    }
  }

  /** Absent elements are zero, so a damaged matrix is dropped whole. */
  private covariance(size: number): Float64Array | undefined {
    if (!this.matrix || size === 0) return undefined;
    const { kind, rows, values, fault } = this.matrix;
    const diagonal = Array.from({ length: size }, (_, row) => values?.[row * size + row] ?? 0);
    if (fault || !values || rows.size !== size || !diagonal.every((value) => value > 0)) {
      this.lines.source.warn("product-records-skipped", `the covariance is left out: ${fault ?? "it is incomplete"}`);
      return undefined;
    }
    if (kind === "COVA") return values;
    // A correlation matrix holds the standard deviations on its diagonal.
    return values.map((value, at) => {
      const [row, column] = [Math.floor(at / size), at % size];
      return (row === column ? 1 : value) * diagonal[row] * diagonal[column];
    });
  }
}
