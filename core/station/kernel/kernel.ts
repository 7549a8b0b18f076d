import { ZerodiffError } from "../../base/diagnostics.ts";
import { COLUMNS, type CountName, KERNEL_BASE64, type Routines } from "./wasm.generated.ts";

type ColumnName = keyof typeof COLUMNS;
type Column<Name extends ColumnName> = (typeof COLUMNS)[Name]["prototype"];

const PAGE_BYTES = 65_536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;

let compiled: { module: WebAssembly.Module; imports: WebAssembly.ModuleImportDescriptor[] } | undefined;

/** The memory that was released last. Using it again is cheaper than touching new pages. */
let spare: WebAssembly.Memory | undefined;
let empty: WebAssembly.Memory | undefined;

function takeMemory(bytes: number): WebAssembly.Memory {
  const memory = spare;
  spare = undefined;
  if (memory && memory.buffer.byteLength >= bytes) return memory;
  return new WebAssembly.Memory({ initial: Math.ceil(Math.min(bytes, MAX_BYTES) / PAGE_BYTES) });
}

/**
 * The routines of assembly/, with a memory of named columns to work on. They are the loops over every observation: in
 * WebAssembly those run at full speed from the first station, where JavaScript would spend longer on compiling them.
 */
export class Kernel {
  private memory: WebAssembly.Memory;
  /** The first page holds the routines' own variables. */
  private end = PAGE_BYTES;
  private readonly areas = new Map<ColumnName, { room: number; length: number }>();
  /** Counts, and the addresses of columns. */
  private readonly bindings = new Map<string, number>();
  private instance?: Routines;

  /** Memory that is never used costs nothing, so `expectedBytes` should be generous. */
  constructor(expectedBytes: number) {
    this.memory = takeMemory(PAGE_BYTES + expectedBytes);
  }

  get routines(): Routines {
    if (!compiled) {
      const module = new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
      compiled = { module, imports: WebAssembly.Module.imports(module) };
    }
    if (!this.instance) {
      const imports: Record<string, WebAssembly.ModuleImports> = {};
      for (const { module, name, kind } of compiled.imports) {
        imports[module] ??= {};
        imports[module][name] = kind === "memory" ? this.memory : (this.bindings.get(name) ?? 0);
      }
      this.instance = new WebAssembly.Instance(compiled.module, imports).exports as unknown as Routines;
    }
    return this.instance;
  }

  count(counts: { [Name in CountName]?: number }): void {
    for (const [name, count] of Object.entries(counts) as [CountName, number][]) this.bind(name, count);
  }

  /** Copies columns in. */
  put(columns: { [Name in ColumnName]?: ArrayLike<number> }): void {
    for (const [name, values] of Object.entries(columns) as [ColumnName, ArrayLike<number>][]) {
      this.allocate(name, values.length);
      this.view(name).set(values);
    }
  }

  /** Copies in one column that is made of these parts. */
  putJoined(name: ColumnName, parts: readonly ArrayLike<number>[]): void {
    this.allocate(
      name,
      parts.reduce((sum, part) => sum + part.length, 0),
    );
    const column = this.view(name);
    let at = 0;
    for (const part of parts) {
      column.set(part, at);
      at += part.length;
    }
  }

  /** Makes columns of zeros of these lengths. */
  reserve(lengths: { [Name in ColumnName]?: number }): void {
    for (const [name, length] of Object.entries(lengths) as [ColumnName, number][]) {
      this.allocate(name, length);
      this.view(name).fill(0);
    }
  }

  /** Makes columns of these lengths and any content, for routines that write before they read. */
  room(lengths: { [Name in ColumnName]?: number }): void {
    for (const [name, length] of Object.entries(lengths) as [ColumnName, number][]) this.allocate(name, length);
  }

  /** Valid until the next column is put or reserved. */
  view<Name extends ColumnName>(name: Name): Column<Name> {
    const Type = COLUMNS[name] as new (buffer: ArrayBuffer, offset: number, length: number) => Column<Name>;
    return new Type(this.memory.buffer, this.bindings.get(name) ?? 0, this.areas.get(name)?.length ?? 0);
  }

  /** Leaves the memory to the next kernel, and this one empty. */
  release(): void {
    if (this.end === PAGE_BYTES) return;
    const { memory } = this;
    empty ??= new WebAssembly.Memory({ initial: 0 });
    this.memory = empty;
    this.end = PAGE_BYTES;
    this.areas.clear();
    this.bindings.clear();
    this.instance = undefined;
    spare = memory;
  }

  private allocate(name: ColumnName, length: number): void {
    const area = this.areas.get(name);
    if (area && length <= area.room) {
      area.length = length;
      return;
    }
    const room = length + Math.ceil(length / 4);
    const end = this.end + 64 * Math.ceil((room * COLUMNS[name].BYTES_PER_ELEMENT) / 64);
    if (end > MAX_BYTES) throw new ZerodiffError("limit-exceeded", "the station's adjustment needs more than 4 GB");
    if (end > this.memory.buffer.byteLength) {
      // Growing would detach the old buffer, after which V8 recompiles all code that uses any typed array.
      const larger = takeMemory(2 * end);
      new Uint8Array(larger.buffer).set(new Uint8Array(this.memory.buffer).subarray(0, this.end));
      this.memory = larger;
    }
    this.areas.set(name, { room, length });
    this.bind(name, this.end);
    this.end = end;
  }

  private bind(name: string, value: number): void {
    if (this.bindings.get(name) !== value) this.instance = undefined;
    this.bindings.set(name, value);
  }
}
