import { extname } from "node:path/posix";
import { setTimeout as sleep } from "node:timers/promises";
import {
  DeleteObjectsCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import type { Store } from "../core/pipeline/store.ts";
import { explainSetUp, httpStatusOf } from "./aws-errors.ts";
import { parseS3Url } from "./s3-url.ts";

const KEYS_PER_DELETE = 1000;
const ATTEMPTS = 5;
const CONTENT_TYPES: Record<string, string> = {
  ".json": "application/json",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".csv": "text/csv",
  ".svg": "image/svg+xml",
  ".gz": "application/gzip",
};

interface S3StoreOptions {
  client?: S3Client;
  /** The object's tags as a query string, or undefined for none. */
  tagsOf?(key: string): string | undefined;
}

let sharedClient: S3Client | undefined;

function defaultClient(): S3Client {
  sharedClient ??= new S3Client({
    // An emulator has no DNS name for each bucket.
    forcePathStyle: Boolean(process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL),
    followRegionRedirects: true,
    maxAttempts: 6,
    // Without these, a dead connection holds a function until its own time runs out.
    requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
  });
  return sharedClient;
}

/** The SDK repeats a request until its headers arrive. This repeats what can still go wrong after that. */
async function repeated<T>(action: () => Promise<T>, isPassing: (error: unknown) => boolean): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await action();
    } catch (error) {
      if (attempt === ATTEMPTS || !isPassing(error)) throw error;
      await sleep(Math.random() * 50 * 2 ** attempt);
    }
  }
}

const isFromBody = (error: unknown) => !(error instanceof Error && "$metadata" in error) && !isSetUp(error);
const isSetUp = (error: unknown) => explainSetUp(error, "") !== error;

function explained(error: unknown, url: string): unknown {
  if (error instanceof Error && !isSetUp(error) && [301, 403, 404].includes(httpStatusOf(error) ?? 0)) {
    return new ZerodiffError("s3-refused", `${error.name}: ${error.message}`, { file: url, cause: error });
  }
  return explainSetUp(error, url);
}

export function createS3Store(url: string, { client = defaultClient(), tagsOf }: S3StoreOptions = {}): Store {
  const { bucket: Bucket, prefix } = parseS3Url(url);
  const failAt = (key: string) => (error: unknown) => {
    throw explained(error, `s3://${Bucket}/${prefix}${key}`);
  };

  async function read(key: string): Promise<Uint8Array | undefined> {
    try {
      const { Body } = await client.send(new GetObjectCommand({ Bucket, Key: prefix + key }));
      return await Body?.transformToByteArray();
    } catch (error) {
      if ((error as Error).name === "NoSuchKey") return undefined;
      throw error;
    }
  }

  async function write(key: string, Body: Uint8Array, IfNoneMatch?: "*"): Promise<void> {
    const ContentType = CONTENT_TYPES[extname(key)] ?? "application/octet-stream";
    const input = { Bucket, Key: prefix + key, Body, ContentType, IfNoneMatch, Tagging: tagsOf?.(key) };
    // S3 answers 409 while another write to the key is under way.
    await repeated(
      () => client.send(new PutObjectCommand(input)),
      (error) => httpStatusOf(error) === 409,
    );
  }

  async function removeBatch(keys: readonly string[]): Promise<void> {
    const Objects = keys.map((key) => ({ Key: prefix + key }));
    const { Errors } = await client.send(new DeleteObjectsCommand({ Bucket, Delete: { Objects, Quiet: true } }));
    // The request succeeds even when some of its keys fail.
    const [first] = Errors ?? [];
    if (!first) return;
    const file = `s3://${Bucket}/${first.Key}`;
    if (first.Code === "AccessDenied") throw new ZerodiffError("s3-refused", "it may not be deleted", { file });
    throw new Error(`${file} was not deleted: ${first.Code}`);
  }

  return {
    location: url,
    get: (key) => repeated(() => read(key), isFromBody).catch(failAt(key)),
    put: (key, bytes) => write(key, bytes).catch(failAt(key)),

    create: (key, bytes) =>
      write(key, bytes, "*").then(
        () => true,
        (error) => (httpStatusOf(error) === 412 ? false : failAt(key)(error)),
      ),

    async remove(keys) {
      for (let start = 0; start < keys.length; start += KEYS_PER_DELETE) {
        await repeated(
          () => removeBatch(keys.slice(start, start + KEYS_PER_DELETE)),
          (error) => isFromBody(error) && !(error instanceof ZerodiffError),
        ).catch(failAt(keys[start]));
      }
    },

    async *list(folder, after) {
      const range = { Bucket, Prefix: prefix + folder, StartAfter: after ? prefix + after : undefined };
      let ContinuationToken: string | undefined;
      do {
        const page = await client.send(new ListObjectsV2Command({ ...range, ContinuationToken })).catch(failAt(folder));
        for (const { Key = "", Size = 0, ETag = "" } of page.Contents ?? []) {
          // The S3 console marks a folder with an empty object.
          if (!Key.endsWith("/"))
            yield { key: Key.slice(prefix.length), size: Size, version: ETag.replaceAll('"', "") };
        }
        ContinuationToken = page.NextContinuationToken;
      } while (ContinuationToken);
    },
  };
}
