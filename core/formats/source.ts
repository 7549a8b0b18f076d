import type { Warn } from "../base/diagnostics.ts";

/** What a reader reads: a file's unpacked bytes, its name for messages, and where its warnings go. */
export interface Source {
  name: string;
  bytes: Uint8Array;
  warn: Warn;
}
