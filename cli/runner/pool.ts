import { totalmem } from "node:os";
import { Piscina } from "piscina";
import type { Call, Reply, Send } from "./worker.ts";

interface Pool {
  call: Send;
  close(): Promise<void>;
}

export function createPool(threads: number): Pool {
  const piscina = new Piscina<Call, Reply>({
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    // A thread holds its day's products, which are worth keeping while it waits.
    idleTimeout: Number.POSITIVE_INFINITY,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: Math.ceil(totalmem() / 2 ** 20), maxYoungGenerationSizeMb: 48 },
  });
  return {
    // A thread that dies takes only its task with it; the pool starts another.
    call: (call) => piscina.run(call).catch((error: Error) => ({ error: { message: error.message } })),
    close: () => piscina.destroy(),
  };
}
