import { ZerodiffError } from "../core/base/diagnostics.ts";

const NO_ACCESS = /^(CredentialsProviderError|TokenProviderError|ExpiredToken|InvalidAccessKeyId|UnrecognizedClient)/;
const NO_ANSWER = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN"];

export const httpStatusOf = (error: unknown): number | undefined =>
  (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;

/** Turns the SDK's errors about the caller's set-up into one with a remedy, and leaves any other as it is. */
export function explainSetUp(error: unknown, place: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  if (NO_ACCESS.test(error.name) || NO_ANSWER.includes(code) || error.message === "Region is missing") {
    return new ZerodiffError("aws-unavailable", error.message || code, { file: place, cause: error });
  }
  return error;
}
