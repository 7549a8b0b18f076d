import { joined } from "./columns.ts";
import { ZerodiffError } from "./diagnostics.ts";

type ArrayType = Float64ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor;

/** What scripts/build/kernel.ts writes for a folder of AssemblyScript. */
export interface KernelModule<Columns> {
  base64: string;
  columns: Columns;
  compiled?: { module: WebAssembly.Module; imports: WebAssembly.ModuleImportDescriptor[] };
  /** The memories that were released last. Using one again is cheaper than touching new pages. */
  spares: WebAssembly.Memory[];
}

const PAGE_BYTES = 65_536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
/** Columns start at multiples of this. The four bytes before each hold its length. */
const ALIGNMENT = 64;
const MAX_SLACK_BYTES = 2 ** 20;
/** A reader of packed Compact RINEX uses two memories at a time. */
const MAX_SPARES = 2;

let empty: WebAssembly.Memory | undefined;

/**
 * The routines of a kernel, with a memory of named columns to work on. They are the loops over every observation: in
 * WebAssembly those run at full speed from the first station, where JavaScript would spend longer on compiling them.
 */
export class Workspace<Columns extends Record<string, ArrayType>, CountName extends string, Routines, Callbacks> {
  private memory: WebAssembly.Memory;
  /** The first page holds the routines' own variables. */
  private end = PAGE_BYTES;
  private readonly areas = new Map<keyof Columns, { start: number; end: number; length: number }>();
  /** Counts, and the addresses of columns. */
  private readonly bindings = new Map<string, number>();
  private instance?: Routines;
  /** Kept up to date with `bindings`. All modules share one set of names. */
  private imports?: Record<string, WebAssembly.ModuleImports>;
  /** Stretches that columns have given up. */
  private free: { start: number; end: number }[] = [];

  /** The routines call them through this, so that a change needs no new instance. */
  readonly callbacks = {} as Callbacks;

  /** Memory that is never used costs nothing, so `expectedBytes` should be generous. */
  constructor(
    private readonly kernel: KernelModule<Columns>,
    expectedBytes: number,
  ) {
    this.memory = this.takeMemory(PAGE_BYTES + expectedBytes);
  }

  get routines(): Routines {
    this.instance ??= this.instantiate();
    return this.instance;
  }

  count(counts: { [Name in CountName]?: number }): void {
    for (const [name, count] of Object.entries(counts) as [CountName, number][]) this.bind(name, count);
  }

  /** Copies columns in. */
  put(columns: { [Name in keyof Columns]?: ArrayLike<number> }): void {
    for (const [name, values] of Object.entries(columns) as [string, ArrayLike<number>][]) {
      this.allocate(name, values.length);
      this.view(name).set(values);
    }
  }

  /** Copies in one column that is made of these parts. */
  putJoined(name: keyof Columns & string, parts: readonly ArrayLike<number>[]): void {
    joined(parts, (length) => {
      this.allocate(name, length);
      return this.view(name);
    });
  }

  /** Makes columns of zeros of these lengths. */
  reserve(lengths: { [Name in keyof Columns]?: number }): void {
    for (const [name, length] of Object.entries(lengths) as [string, number][]) {
      this.allocate(name, length);
      this.view(name).fill(0);
    }
  }

  /** Makes columns of these lengths and any content, for routines that write before they read. */
  room(lengths: { [Name in keyof Columns]?: number }): void {
    for (const [name, length] of Object.entries(lengths) as [string, number][]) this.allocate(name, length);
  }

  /** A column, or its start. Once another has been put or reserved, the view may no longer follow the routines. */
  view<Name extends keyof Columns & string>(
    name: Name,
    length = this.areas.get(name)?.length ?? 0,
  ): Columns[Name]["prototype"] {
    const Type = this.kernel.columns[name] as new (
      buffer: ArrayBuffer,
      offset: number,
      length: number,
    ) => Columns[Name]["prototype"];
    return new Type(this.memory.buffer, this.bindings.get(name) ?? 0, length);
  }

  /** Leaves the memory of these columns to later ones, which saves touching new pages. */
  discard(...names: (keyof Columns & string)[]): void {
    for (const name of names) {
      const area = this.areas.get(name);
      if (area) this.free.push({ start: area.start, end: area.end });
      this.areas.delete(name);
    }
  }

  /** Leaves the memory to the next kernel, and this one empty. */
  release(): void {
    if (this.end === PAGE_BYTES) return;
    const { memory } = this;
    empty ??= new WebAssembly.Memory({ initial: 0 });
    this.memory = empty;
    this.end = PAGE_BYTES;
    this.free = [];
    this.areas.clear();
    this.bindings.clear();
    this.imports = undefined;
    this.instance = undefined;
    this.kernel.spares = [memory, ...this.kernel.spares].slice(0, MAX_SPARES);
  }

  /** The columns have moved to a larger memory. */
  protected onMove(): void {}

  private instantiate(): Routines {
    const { kernel } = this;
    if (!kernel.compiled) {
      const module = new WebAssembly.Module(Buffer.from(kernel.base64, "base64"));
      kernel.compiled = { module, imports: WebAssembly.Module.imports(module) };
    }
    if (!this.imports) {
      const callbacks = this.callbacks as Record<string, (...values: number[]) => unknown>;
      const own: WebAssembly.ModuleImports = {};
      this.imports = {};
      for (const { module, name, kind } of kernel.compiled.imports) {
        this.imports[module] = own;
        own[name] =
          kind === "function" ? (...values: number[]) => callbacks[name](...values) : (this.bindings.get(name) ?? 0);
      }
    }
    this.imports.env.memory = this.memory;
    return new WebAssembly.Instance(kernel.compiled.module, this.imports).exports as Routines;
  }

  private takeMemory(bytes: number): WebAssembly.Memory {
    const { spares } = this.kernel;
    const sizeOf = ({ buffer }: WebAssembly.Memory) => buffer.byteLength;
    const [smallest] = spares.filter((spare) => sizeOf(spare) >= bytes).sort((a, b) => sizeOf(a) - sizeOf(b));
    if (smallest) return spares.splice(spares.indexOf(smallest), 1)[0];
    // What is too small now would only hold on to its pages.
    spares.length = 0;
    return new WebAssembly.Memory({ initial: Math.ceil(Math.min(bytes, MAX_BYTES) / PAGE_BYTES) });
  }

  private allocate(name: string, length: number): void {
    const bytes = ALIGNMENT * (1 + Math.ceil((length * this.kernel.columns[name].BYTES_PER_ELEMENT) / ALIGNMENT));
    let area = this.areas.get(name);
    if (!area || bytes > area.end - area.start) {
      // With some to spare, because a column that moves needs a new instance of the routines.
      const room = bytes + ALIGNMENT * Math.ceil(Math.min(bytes / 4, MAX_SLACK_BYTES) / ALIGNMENT);
      this.discard(name);
      const start = this.takeFree(room) ?? this.takeNew(room);
      area = { start, end: start + room, length };
      this.areas.set(name, area);
      this.bind(name, start + ALIGNMENT);
    }
    area.length = length;
    new Int32Array(this.memory.buffer, area.start + ALIGNMENT - 4, 1)[0] = length;
  }

  private takeFree(bytes: number): number | undefined {
    const stretch = this.free.find(({ start, end }) => end - start >= bytes);
    if (!stretch) return undefined;
    stretch.start += bytes;
    return stretch.start - bytes;
  }

  private takeNew(bytes: number): number {
    const start = this.end;
    if (start + bytes > MAX_BYTES) throw new ZerodiffError("limit-exceeded", "the station needs more than 4 GB");
    if (start + bytes > this.memory.buffer.byteLength) {
      // Growing would detach the old buffer, after which V8 recompiles all code that uses any typed array.
      const larger = this.takeMemory(2 * (start + bytes));
      new Uint8Array(larger.buffer).set(new Uint8Array(this.memory.buffer).subarray(0, start));
      this.memory = larger;
      this.onMove();
    }
    this.end = start + bytes;
    return start;
  }

  private bind(name: string, value: number): void {
    if (this.bindings.get(name) !== value) this.instance = undefined;
    this.bindings.set(name, value);
    if (this.imports) this.imports.env[name] = value;
  }
}
