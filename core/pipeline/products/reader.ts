import { collectInto, type Diagnostic, diagnostic, ZerodiffError } from "../../base/diagnostics.ts";
import type { Day } from "../../base/time.ts";
import { identify } from "../../formats/identify.ts";
import type { Source } from "../../formats/source.ts";
import { openSource } from "../../formats/unpack.ts";
import { type ArchiveFile, coverageS, fetchFile, type Input, type Kind, nameOf } from "../archive/file.ts";
import { cached } from "../cache.ts";
import { sha256 } from "../records.ts";
import type { StageContext } from "../tasks.ts";

export interface Read<T> {
  file: ArchiveFile;
  value: T;
  input: Input;
  warnings: Diagnostic[];
}

/** A reader knows only that a file is not of its format. For a login page or the like, `identify` throws with more to say. */
function parseOrDescribe<T>(source: Source, parse: (source: Source) => T): T {
  try {
    return parse(source);
  } catch (error) {
    if (error instanceof ZerodiffError && error.code === "wrong-format") identify(source);
    throw error;
  }
}

/** Reads product files for one day, and keeps account of which were used and what was wrong with them. */
export class ProductReader {
  readonly inputs: Input[] = [];
  readonly warnings: Diagnostic[] = [];
  /** Why files could not be read. Each is among the warnings too. */
  readonly faults: Diagnostic[] = [];

  constructor(
    private readonly context: StageContext,
    private readonly files: readonly ArchiveFile[],
    readonly day: Day,
  ) {}

  /** The files of a kind that cover at least a part of a day. */
  of(kind: Kind, day = this.day): ArchiveFile[] {
    return this.files.filter((file) => file.kind === kind && coverageS(file, day) > 0);
  }

  /** Reads a file without yet counting it as used. A file that cannot be read gives a warning, and undefined. */
  async peek<T>(file: ArchiveFile, parse: (source: Source) => T): Promise<Read<T> | undefined> {
    const name = nameOf(file);
    const read = async (): Promise<Read<T>> => {
      const bytes = await fetchFile(this.context, file);
      const warnings: Diagnostic[] = [];
      const value = parseOrDescribe(openSource(name, bytes, collectInto(warnings, name)), parse);
      return { file, value, input: { name, sha256: sha256(bytes) }, warnings };
    };
    try {
      // A file without a date serves every day, so a worker parses it once.
      const key = `${file.location} ${file.key} ${file.version}`;
      return await (file.spanS ? read() : cached(this.context, "file", key, read));
    } catch (error) {
      if (!(error instanceof ZerodiffError)) throw error;
      this.faults.push(error.toDiagnostic());
      this.warnings.push(error.toDiagnostic());
      return undefined;
    }
  }

  use<T>({ value, input, warnings }: Read<T>): T {
    if (this.inputs.some(({ name, sha256 }) => name === input.name && sha256 === input.sha256)) return value;
    this.inputs.push(input);
    this.warnings.push(...warnings);
    return value;
  }

  /** Uses the first of the candidates that can be read and that `fits`. */
  async first<T>(
    candidates: readonly ArchiveFile[],
    parse: (source: Source) => T,
    fits: (value: T, file: ArchiveFile) => boolean = () => true,
  ): Promise<Read<T> | undefined> {
    for (const file of candidates) {
      const read = await this.peek(file, parse);
      if (read && fits(read.value, file)) {
        this.use(read);
        return read;
      }
    }
    return undefined;
  }

  /** Uses all that can be read. Of files with one name, which are copies, the first counts. */
  async all<T>(candidates: readonly ArchiveFile[], parse: (source: Source) => T): Promise<T[]> {
    const values = new Map<string, T>();
    for (const file of candidates) {
      const read = values.has(nameOf(file)) ? undefined : await this.first([file], parse);
      if (read) values.set(nameOf(file), read.value);
    }
    return [...values.values()];
  }

  warn(...[code, cause, file]: Parameters<typeof diagnostic>): void {
    this.warnings.push(diagnostic(code, cause, file));
  }
}
