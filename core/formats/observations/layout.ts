import { ZerodiffError } from "../../base/diagnostics.ts";
import type { ObservationCode } from "../../base/signals.ts";
import type { Source } from "../source.ts";
import { toCodes } from "./codes.ts";
import type { HeaderLine } from "./header-labels.ts";
import type { ReadObservationOptions } from "./types.ts";

/** RINEX 4 defines 120 codes for the richest system. */
export const MAX_TYPES = 200;
/** The key of a RINEX 2 list, which holds for every system. */
const ALL_SYSTEMS = "*";

/** How the fields of one system's records map to the codes that are read. */
export interface Layout {
  fieldCount: number;
  codes: ObservationCode[];
  /** Per field, its index in `codes`, or −1 when it is not read. */
  slot: Int16Array;
  /** Per field, the thousandths in one unit. */
  divisor: Float64Array;
}

/** The observation types and scale factors in force. */
export class TypeLists {
  private readonly lists = new Map<string, { declared: number; types: string[]; isChecked: boolean }>();
  /** By system and type, or by system alone for all its types. */
  private readonly factors = new Map<string, number>();
  private readonly layouts: (Layout | undefined)[] = [];
  /** Rises whenever a layout may have changed. */
  revision = 0;
  private continued = "";
  private continuedFactor = { system: "", factor: 1 };

  constructor(
    private readonly source: Source,
    private readonly version: number,
    private readonly options: ReadObservationOptions,
  ) {}

  readTypes(line: HeaderLine): void {
    const text = line.field().toUpperCase();
    const start = (line.label === "# / TYPES OF OBSERV" ? /^()(-?\d+)/ : /^([A-Z])\s+(-?\d*)/).exec(text);
    if (start) {
      this.continued = start[1] || ALL_SYSTEMS;
      this.lists.set(this.continued, { declared: Number(start[2]), types: [], isChecked: false });
    }
    const list = this.lists.get(this.continued);
    if (!list) throw this.error("observation-types", `the list of types "${text}" has no first line`);
    list.types.push(...(text.slice(start?.[0].length).match(/\S+/g) ?? []));
    const count = Math.max(list.declared, list.types.length);
    if (count > MAX_TYPES) {
      throw this.error("limit-exceeded", `${count} observation types are more than the limit of ${MAX_TYPES}`);
    }
    this.layouts.length = 0;
    this.revision++;
  }

  readFactor(line: HeaderLine): void {
    const text = line.field().toUpperCase();
    const start = /^([A-Z]\s)?\s*(\d+)(\s+\d+)?/.exec(text);
    if (start) this.continuedFactor = { system: start[1]?.trim() ?? ALL_SYSTEMS, factor: Number(start[2]) };
    const { system, factor } = this.continuedFactor;
    if (text === "" || /^[A-Z]$/.test(text)) return;
    if (!system || !(factor >= 1 && factor <= 1e6)) {
      throw this.error("observation-types", `the scale factor "${text}" is not valid`);
    }
    for (const type of text.slice(start?.[0].length).match(/\S+/g) ?? [""]) this.factors.set(system + type, factor);
    this.layouts.length = 0;
    this.revision++;
  }

  /** Call it at the end of each block of header lines. The listed types count, not the number before them. */
  check(): void {
    if (![...this.lists.values()].some((list) => list.types.length > 0)) {
      throw this.error("observation-types", "the header lists no observation types");
    }
    for (const [system, list] of this.lists) {
      if (list.isChecked) continue;
      list.isChecked = true;
      const { declared, types } = list;
      const where = system === ALL_SYSTEMS ? "" : ` for system ${system}`;
      const warn = (cause: string) => this.source.warn("observation-header", cause);
      if (declared !== types.length) warn(`the header counts ${declared} types${where} and lists ${types.length}`);
      const codes = toCodes(system, types, this.version);
      const unknown = types.filter((_, field) => !codes[field]);
      if (unknown.length > 0) warn(`the unknown types ${unknown.join(", ")}${where} are left out`);
      const repeated = types.filter((type, field) => types.indexOf(type) !== field);
      if (repeated.length > 0) {
        throw this.error("observation-types", `the header lists ${repeated.join(", ")} twice${where}`);
      }
    }
  }

  /** By the byte of the system's letter. Undefined for a system without types. */
  layout(letter: number): Layout | undefined {
    this.layouts[letter - 65] ??= this.build(String.fromCharCode(letter));
    return this.layouts[letter - 65];
  }

  private build(system: string): Layout | undefined {
    const key = this.lists.has(system) ? system : ALL_SYSTEMS;
    const types = this.lists.get(key)?.types;
    if (!types?.length) return undefined;
    const { kinds, systems } = this.options;
    const wanted = toCodes(system, types, this.version).map((code) =>
      code && (kinds?.includes(code[0]) ?? true) && (systems?.includes(system) ?? true) ? code : undefined,
    );
    const codes = [...new Set(wanted)].filter((code) => code !== undefined);
    return {
      fieldCount: types.length,
      codes,
      slot: Int16Array.from(wanted, (code) => (code ? codes.indexOf(code) : -1)),
      divisor: Float64Array.from(types, (type) => 1000 * (this.factors.get(key + type) ?? this.factors.get(key) ?? 1)),
    };
  }

  private error(code: ZerodiffError["code"], cause: string): ZerodiffError {
    return new ZerodiffError(code, cause, { file: this.source.name });
  }
}
