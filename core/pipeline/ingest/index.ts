import { ZerodiffError } from "../../base/diagnostics.ts";
import { formatDay, parseDay } from "../../base/time.ts";
import { stationFilter } from "../archive/stations.ts";
import type { IngestContext, IngestOutcome, Task } from "./context.ts";
import { stationTasks } from "./observations.ts";
import { obtainProducts } from "./products.ts";
import { type IngestRequest, sourcesOf } from "./request.ts";
import { Stock } from "./stock.ts";
import { type Scope, storeRemote } from "./store-remote.ts";
import { undatedTasks } from "./tables.ts";
import { Tally } from "./tally.ts";
import { webRemote } from "./web-remote.ts";

export type { IngestEvent, IngestOutcome } from "./context.ts";

async function* tasksOf(
  stock: Stock,
  request: IngestRequest,
  { from, to }: Scope,
  cursor: string,
): AsyncGenerator<Task> {
  const { only, centres } = request;
  const isDue = ({ position }: Task) => position >= cursor;
  const resumed = parseDay(cursor.slice(0, 10));
  if (resumed === undefined) yield* (await undatedTasks(stock, only, from, to)).filter(isDue);
  for (let day = resumed ?? from; day <= to; day++) {
    const products = { position: `${formatDay(day)} products`, run: () => obtainProducts(stock, day, centres) };
    if (only.includes("products") && isDue(products)) yield products;
    if (only.includes("observations") || only.includes("site-logs")) {
      yield* (await stationTasks(stock, request, day)).filter(isDue);
    }
  }
}

/** Runs the tasks in order, `lanes` at a time and at least one. Gives the position of the first that was not started. */
async function work(tasks: AsyncGenerator<Task>, lanes: number, shouldStop = () => false): Promise<string | undefined> {
  const errors: unknown[] = [];
  let next: string | undefined;
  let started = 0;
  const isOver = () => next !== undefined || errors.length > 0;
  async function lane(): Promise<void> {
    while (!isOver()) {
      const { done, value: task } = await tasks.next();
      if (done || isOver()) return;
      if (started++ > 0 && shouldStop()) next = task.position;
      else await task.run();
    }
  }
  await Promise.all(Array.from({ length: lanes }, () => lane().catch((error) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
  return next;
}

/**
 * Fills the archive with what the request's days need. A fault of a source is counted, and the rest goes on; a fault
 * of the archive is thrown. `cursor` is the `next` of a call with the same request that was stopped.
 */
export async function ingest(context: IngestContext, request: IngestRequest, cursor = ""): Promise<IngestOutcome> {
  const [from, to] = [request.from, request.to].map(parseDay);
  if (from === undefined || to === undefined) throw new ZerodiffError("invalid-option", `"from" or "to" is no date`);
  const scope = { from, to, isWanted: stationFilter(request.stations) };
  const tally = new Tally(context);
  const remotes = await Promise.all(
    sourcesOf(request).map(async (source) =>
      "location" in source
        ? storeRemote(await context.open(source.location), scope, tally)
        : webRemote(context, request, source, tally),
    ),
  );
  const stock = new Stock(await context.open(request.archive), remotes, tally, context.dryRun ?? false);
  return tally.outcome(await work(tasksOf(stock, request, scope, cursor), request.concurrency, context.shouldStop));
}
