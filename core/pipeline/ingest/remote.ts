import type { Day } from "../../base/time.ts";
import type { Identity } from "../archive/file.ts";
import type { Topic } from "./sources.ts";

/** A file as one source offers it. */
export interface Copy {
  name: string;
  identity: Identity;
  /** For messages. */
  address: string;
  size?: number;
  /** Checked against what the source says of it. Undefined when it is not there. Fails with a `ZerodiffError`. */
  read(): Promise<Uint8Array | undefined>;
}

/** One list for each place that was looked in: undefined where that failed, which has then been reported. */
export type Remote = (topic: Topic, day: Day) => Promise<(Copy[] | undefined)[]>;

export function topicOf({ kind, spanS }: Identity): Topic {
  if (kind === "observations" || kind === "antex") return kind;
  if (kind === "site-log") return "site-logs";
  return spanS ? "products" : "tables";
}
