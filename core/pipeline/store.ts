export interface StoreEntry {
  key: string;
  size: number;
  /** Changes whenever the content does: an ETag, or a file's size and times. It may also change when it does not. */
  version: string;
}

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** A folder or an S3 prefix. Keys are relative, with `/` between their parts, and never hold a `..` part. */
export interface Store {
  /** The path or URL, for messages. */
  readonly location: string;
  /** Undefined when there is no such key. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** A reader sees the old content or the new, never a part. */
  put(key: string, bytes: Uint8Array): Promise<void>;
  /** Like `put`, but only when the key is absent; false when it was there. Of two racing calls, one wins. */
  create(key: string, bytes: Uint8Array): Promise<boolean>;
  /** Absent keys are no error. */
  remove(keys: readonly string[]): Promise<void>;
  /** Everything under `folder` (empty, or ending in `/`) at any depth, in key order, starting behind `after`. */
  list(folder: string, after?: string): AsyncIterable<StoreEntry>;
  /** Replaces all that is in `folder` in one step. Only a store that can do so atomically offers it. */
  replaceFolder?(folder: string, files: readonly NamedBytes[]): Promise<void>;
}
