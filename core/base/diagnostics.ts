import { CATALOGUE, type DiagnosticCode } from "./catalogue/index.ts";

/** A warning, or the reason of a rejection, as results record it. */
export interface Diagnostic {
  code: string;
  message: string;
}

export type Warn = (code: DiagnosticCode, cause: string) => void;

/** The message names the file, the cause and the catalogue's remedy, in that order. */
export function diagnostic(code: DiagnosticCode, cause: string, file?: string): Diagnostic {
  const sentence = /[.!?]$/.test(cause) ? cause : `${cause}.`;
  return { code, message: `${file ? `${file}: ` : ""}${sentence} ${CATALOGUE[code].remedy}` };
}

/** A `Warn` that appends to `warnings`, naming `file`. */
export function collectInto(warnings: Diagnostic[], file?: string): Warn {
  return (code, cause) => {
    warnings.push(diagnostic(code, cause, file));
  };
}

/** A failure that the input or the usage explains. Any other exception is a defect or an outage. */
export class ZerodiffError extends Error {
  override readonly name = "ZerodiffError";
  readonly code: DiagnosticCode;

  constructor(code: DiagnosticCode, cause: string, options: { file?: string; cause?: unknown } = {}) {
    super(diagnostic(code, cause, options.file).message, { cause: options.cause });
    this.code = code;
  }

  toDiagnostic(): Diagnostic {
    return { code: this.code, message: this.message };
  }
}
