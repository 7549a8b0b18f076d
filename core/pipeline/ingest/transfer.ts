import { ZerodiffError } from "../../base/diagnostics.ts";

const MAX_REDIRECTS = 8;
const MAX_BYTES = 2 ** 30;
const SNIFFED_BYTES = 65_536;

export interface Connection {
  fetch: typeof fetch;
  timeoutS: number;
  credential?: { token: string; origin: string };
}

export interface Answer {
  bytes: Uint8Array;
  /** After any redirects. */
  url: URL;
  /** The server declared a content encoding, so that these are not the bytes of its file. */
  isDecoded: boolean;
}

/** What has arrived of a file, kept from one attempt to the next. */
export interface Progress {
  chunks: Uint8Array[];
  size: number;
  /** Tells the server which version the rest must be of. Without one, a transfer starts over. */
  validator?: string;
}

/** A failure that another attempt may not meet. */
export class Setback extends Error {
  constructor(
    message: string,
    readonly retryAfterS?: number,
  ) {
    super(message);
  }
}

/** Without the query, which after a redirect may hold a signature or a session. */
export const addressOf = (url: URL): string => url.origin + url.pathname;

const refusal = (code: ZerodiffError["code"], cause: string, url: URL) =>
  new ZerodiffError(code, cause, { file: addressOf(url) });

/** Redirects are followed here rather than by `fetch`, so that the token's way does not depend on which `fetch` it is. */
async function follow({ fetch, credential }: Connection, start: URL, headers: object, signal: AbortSignal) {
  let token = credential?.token;
  for (let url = start, hops = 0; hops <= MAX_REDIRECTS; hops++) {
    if (url.origin !== credential?.origin) token = undefined;
    const response = await fetch(url, {
      headers: { ...headers, ...(token && { authorization: `Bearer ${token}` }) },
      redirect: "manual",
      signal,
    });
    const location = response.headers.get("location");
    if (location === null || ![301, 302, 303, 307, 308].includes(response.status)) return { response, url };
    await response.body?.cancel();
    const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
    if (!next || ![url.protocol, "https:"].includes(next.protocol) || next.username || next.password) {
      throw refusal("source-refused", "it redirects to an address that is malformed or less secure", start);
    }
    url = next;
  }
  throw refusal("source-refused", `it redirects more than ${MAX_REDIRECTS} times`, start);
}

/** RFC 9110, section 10.2.3: seconds, or a date. */
function retryAfterS({ headers }: Response): number | undefined {
  const value = headers.get("retry-after") ?? "";
  const seconds = /^\d+$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

function checkStatus(response: Response, url: URL, progress: Progress): void {
  const { status, headers } = response;
  const cause = `the server answers with status ${status}`;
  if (status === 206 && headers.get("content-range")?.startsWith(`bytes ${progress.size}-`)) return;
  if ([408, 425, 429].includes(status) || status >= 500) throw new Setback(cause, retryAfterS(response));
  Object.assign(progress, { chunks: [], size: 0, validator: undefined });
  if (status === 206 || status === 416) throw new Setback("the server does not go on where the transfer was cut");
  if (status !== 200) throw refusal(status === 401 ? "login-required" : "source-refused", cause, url);
}

function isLoginPage(bytes: Uint8Array): boolean {
  const head = Buffer.from(bytes.subarray(0, SNIFFED_BYTES)).toString("latin1").trimStart();
  return head.startsWith("<") && /type=["']?password|<title>(?!Index of)[^<]{0,80}\b(log|sign) ?in\b/i.test(head);
}

async function receive({ headers, body }: Response, url: URL, progress: Progress, onData: () => void) {
  const isDecoded = /gzip|deflate|br|zstd/.test(headers.get("content-encoding") ?? "");
  const tag = headers.get("etag");
  const validator = tag && !tag.startsWith("W/") ? tag : headers.get("last-modified");
  progress.validator = isDecoded ? undefined : (validator ?? undefined);
  const stated = headers.get("content-range")?.split("/")[1] ?? headers.get("content-length");
  const size = isDecoded ? Number.NaN : Number(stated ?? Number.NaN);
  for await (const chunk of body ?? []) {
    onData();
    progress.chunks.push(chunk);
    progress.size += chunk.length;
    if (progress.size > MAX_BYTES || size > MAX_BYTES) throw refusal("limit-exceeded", "it is larger than 1 GiB", url);
  }
  if (progress.size < size) throw new Setback(`the transfer ends after ${progress.size} of ${size} bytes`);
  return { bytes: Buffer.concat(progress.chunks), isDecoded };
}

/** One attempt at a file, or at the rest of it. Undefined when the server has no such file. */
export async function transfer(connection: Connection, start: URL, progress: Progress): Promise<Answer | undefined> {
  const rest = progress.validator && { range: `bytes=${progress.size}-`, "if-range": progress.validator };
  const headers = { "user-agent": "zerodiff", "accept-encoding": "identity", ...rest };
  const abort = new AbortController();
  // The limit is on silence, so that a large file on a slow line still arrives.
  const timer = setTimeout(() => abort.abort(), connection.timeoutS * 1000);
  try {
    const { response, url } = await follow(connection, start, headers, abort.signal);
    if (response.status === 404 || response.status === 410) return undefined;
    checkStatus(response, start, progress);
    const answer = { url, ...(await receive(response, start, progress, () => timer.refresh())) };
    if (isLoginPage(answer.bytes)) throw refusal("login-required", `the answer is a login page of ${url.host}`, start);
    return answer;
  } catch (error) {
    if (error instanceof ZerodiffError || error instanceof Setback) throw error;
    if (abort.signal.aborted) throw new Setback(`the server is silent for ${connection.timeoutS} s`);
    const { message, cause } = error as Error & { cause?: { code?: string; message?: string } };
    throw new Setback(`the connection fails (${cause?.code ?? cause?.message ?? message})`);
  } finally {
    clearTimeout(timer);
    abort.abort();
  }
}
