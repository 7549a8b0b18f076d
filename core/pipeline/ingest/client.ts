import { setTimeout as sleep } from "node:timers/promises";
import { ZerodiffError } from "../../base/diagnostics.ts";
import type { IngestContext } from "./context.ts";
import type { IngestOptions } from "./request.ts";
import { PUBLIC_SOURCES } from "./sources.ts";
import { type Answer, addressOf, type Connection, type Progress, Setback, transfer } from "./transfer.ts";

const MAX_WAIT_S = 120;
/** After this many requests in a row have failed for good, a source is left alone for a while. */
const MAX_FAILURES_IN_A_ROW = 5;
const REST_MS = 600_000;
/** An attempt that brings this much more of a file is not counted against it. */
const HEADWAY_BYTES = 2 ** 20;

/** Undefined when the server has no such file. Any failure is a `ZerodiffError`. */
export type Client = (url: URL) => Promise<Answer | undefined>;

/** The token for CDDIS at `base`. A mirror on another origin than the token's gets none. */
export function credentialFor({ earthdataToken, earthdataOrigin }: IngestContext, base: URL): Connection["credential"] {
  const refuse = (cause: string) => new ZerodiffError("invalid-option", cause);
  const address = earthdataOrigin ?? PUBLIC_SOURCES.cddis.base;
  if (!URL.canParse(address)) throw refuse("EARTHDATA_ORIGIN is no URL");
  const { origin, protocol, hostname } = new URL(address);
  if (base.origin !== origin) return undefined;
  const token = earthdataToken?.trim();
  if (!token) throw refuse("the source cddis needs an Earthdata token in EARTHDATA_TOKEN");
  if (!/^[!-~]+$/.test(token)) throw refuse("the Earthdata token holds blanks or characters that no token has");
  if (protocol !== "https:" && !["127.0.0.1", "[::1]", "localhost"].includes(hostname)) {
    throw refuse("the Earthdata token is sent only over https://");
  }
  return { token, origin };
}

/** All requests to one source go through one client, so that they slow down and give up together. */
export function createClient(
  context: IngestContext,
  options: IngestOptions,
  credential?: Connection["credential"],
): Client {
  const connection = { fetch: context.fetch, timeoutS: options.timeout, credential };
  let pauseEndsMs = 0;
  let restEndsMs = 0;
  let failuresInARow = 0;
  const unavailable = (cause: string, url: URL) =>
    new ZerodiffError("source-unavailable", cause, { file: addressOf(url) });

  function heed({ message, retryAfterS }: Setback, url: URL): void {
    if (retryAfterS === undefined) return;
    const endsMs = Date.now() + retryAfterS * 1000;
    if (retryAfterS > MAX_WAIT_S) {
      restEndsMs = endsMs;
      throw unavailable(`${message}, and asks to be left alone for ${Math.round(retryAfterS)} s`, url);
    }
    pauseEndsMs = Math.max(pauseEndsMs, endsMs);
  }

  async function persist(url: URL): Promise<Answer | undefined> {
    const progress: Progress = { chunks: [], size: 0 };
    for (let [setbacks, attempts, mostBytes] = [0, 1, 0]; ; attempts++) {
      while (Date.now() < pauseEndsMs) await sleep(pauseEndsMs - Date.now());
      try {
        return await transfer(connection, url, progress);
      } catch (error) {
        if (!(error instanceof Setback)) throw error;
        heed(error, url);
        if (!progress.validator || progress.size < mostBytes + HEADWAY_BYTES) setbacks++;
        mostBytes = Math.max(mostBytes, progress.size);
        if (setbacks > options.retries || (setbacks > 1 && context.shouldStop?.())) {
          throw unavailable(`${error.message}, at attempt ${attempts}`, url);
        }
        // The random part keeps requests that failed together from coming back together.
        await sleep(Math.min(options.retryDelay * 2 ** (setbacks - 1), MAX_WAIT_S) * (500 + 500 * Math.random()));
      }
    }
  }

  return async (url) => {
    if (Date.now() < restEndsMs) throw unavailable("it was not asked for, because the source keeps failing", url);
    try {
      const answer = await persist(url);
      failuresInARow = 0;
      return answer;
    } catch (error) {
      const isOfSource = ["source-unavailable", "login-required"].includes((error as ZerodiffError).code);
      if (isOfSource && ++failuresInARow >= MAX_FAILURES_IN_A_ROW)
        restEndsMs = Math.max(restEndsMs, Date.now() + REST_MS);
      throw error;
    }
  };
}
