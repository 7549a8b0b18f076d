import { type Diagnostic, diagnostic, ZerodiffError } from "../base/diagnostics.ts";

/** The reason that an exception gives to whatever was being solved from `name`. */
export function reasonOf(error: unknown, name: string): Diagnostic {
  if (error instanceof ZerodiffError) return error.toDiagnostic();
  const where = error instanceof Error ? /at (?:async )?([\w.]+) \(/.exec(error.stack ?? "")?.[1] : undefined;
  return diagnostic("internal-error", `${error}${where ? ` (in ${where})` : ""}`, name);
}

export const firstOfEachCode = (warnings: readonly Diagnostic[]): Diagnostic[] =>
  warnings.filter(({ code }, index) => warnings.findIndex((other) => other.code === code) === index);
