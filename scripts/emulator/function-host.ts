import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { isMainThread, parentPort, Worker } from "node:worker_threads";

// One execution environment of LocalStack in host mode: a call per line of standard input, an answer per line of
// standard output. The handler runs in a thread, which a crash or a time-out ends, as Lambda ends its sandbox.

interface Call {
  "invoke-id": string;
  payload: string;
}

interface Answer {
  failed: boolean;
  body: string;
}

const { LAMBDA_TASK_ROOT = "", _HANDLER = "", AWS_LAMBDA_FUNCTION_TIMEOUT } = process.env;
const timeoutMs = Number(AWS_LAMBDA_FUNCTION_TIMEOUT) * 1000;

const failure = (errorType: string, errorMessage: string): Answer => ({
  failed: true,
  body: JSON.stringify({ errorType, errorMessage }),
});

async function runHandler(call: Call): Promise<Answer> {
  const deadlineMs = Date.now() + timeoutMs;
  const context = { awsRequestId: call["invoke-id"], getRemainingTimeInMillis: () => deadlineMs - Date.now() };
  try {
    const [file, name] = _HANDLER.split(".");
    const handler = createRequire(import.meta.url)(join(LAMBDA_TASK_ROOT, file))[name];
    return { failed: false, body: JSON.stringify((await handler(JSON.parse(call.payload), context)) ?? null) };
  } catch (error) {
    return failure((error as Error).name, (error as Error).message);
  }
}

async function serve(): Promise<void> {
  let worker: Worker | undefined;
  let logs = "";
  let settle: (answer: Answer) => void = () => {};

  function startWorker(): Worker {
    const started = new Worker(new URL(import.meta.url), { stdout: true, stderr: true });
    for (const stream of [started.stdout, started.stderr]) stream.on("data", (chunk) => (logs += chunk));
    started.on("message", (answer) => settle(answer)).on("error", (error) => (logs += `${error}\n`));
    return started.on("exit", (status) => {
      if (worker !== started) return;
      worker = undefined;
      settle(failure("Runtime.ExitError", `Runtime exited with status ${status}`));
    });
  }

  for await (const line of createInterface({ input: process.stdin })) {
    const timer = setTimeout(() => {
      worker?.terminate();
      worker = undefined;
      settle(failure("Sandbox.Timedout", `Task timed out after ${timeoutMs / 1000} seconds`));
    }, timeoutMs);
    const answer = await new Promise<Answer>((resolve) => {
      settle = resolve;
      worker ??= startWorker();
      worker.postMessage(JSON.parse(line));
    });
    clearTimeout(timer);
    console.log(JSON.stringify({ ...answer, logs }));
    logs = "";
  }
  process.exit();
}

if (isMainThread) await serve();
else parentPort?.on("message", async (call) => parentPort?.postMessage(await runHandler(call)));
