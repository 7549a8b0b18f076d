import { ALGORITHM } from "../../core/pipeline/software.ts";
import { estimateWork } from "../../core/pipeline/stages.ts";
import { settingsOf } from "../../core/pipeline/strategy.ts";
import { acceptInput, defaultPlaces } from "../../lambdas/input.ts";
import { openStore } from "../open-store.ts";
import { type Options, requestFrom } from "../strategy-options.ts";
import { estimateCost } from "./cost.ts";
import { describeExecution, latestExecutions, startExecution, stopExecution } from "./executions.ts";
import { findStateMachine, type StateMachine } from "./state-machine.ts";
import { readStatus, waitFor } from "./status.ts";
import { formatEstimate, formatExecutions, formatStatus } from "./text.ts";

interface CloudOptions extends Options {
  stateMachine: string;
  name?: string;
  ingest?: string | true;
  dryRun?: boolean;
  wait?: boolean;
  json?: boolean;
}

const print = ({ json }: CloudOptions, value: unknown, text: string) =>
  console.log(json ? JSON.stringify(value, null, 2) : text);

async function waitAndPrint(machine: StateMachine, name: string, options: CloudOptions): Promise<void> {
  const final = await waitFor(machine, name);
  print(options, final, formatStatus(final));
  if (final.state !== "succeeded") process.exitCode = 1;
}

export async function submit(options: CloudOptions): Promise<void> {
  const machine = await findStateMachine(options.stateMachine);
  const request = await requestFrom({ ...defaultPlaces(machine.deployment), ...options });
  const input = {
    ...request,
    ingest: typeof options.ingest === "string" ? { sources: options.ingest } : options.ingest,
  };
  // What the first state would refuse is wrong usage here.
  acceptInput(input, machine.deployment, "", new Date().toISOString());
  if (options.dryRun) {
    if (options.ingest)
      console.error("warning: a dry run ingests nothing, and counts only what the archive holds now.");
    if (machine.deployment.algorithm !== ALGORITHM) {
      console.error(
        "warning: the pipeline runs another build than this command, so current results count as work to do.",
      );
    }
    const work = await estimateWork({ open: openStore, cache: new Map() }, request);
    const cost = estimateCost(work, settingsOf(request.strategy), machine.deployment);
    return print(options, { work, cost }, formatEstimate(work, cost));
  }
  const name = await startExecution(machine, input, options.name);
  console.error(`Started ${name}. It goes on without this command; \`zerodiff status ${name}\` follows it.`);
  if (options.wait) await waitAndPrint(machine, name, options);
  else print(options, { name, out: request.out }, name);
}

export async function status(name: string | undefined, options: CloudOptions): Promise<void> {
  const machine = await findStateMachine(options.stateMachine);
  const latest = name ? [] : await latestExecutions(machine);
  const chosen = name ?? (options.wait ? latest[0]?.name : undefined);
  if (!chosen) return print(options, latest, formatExecutions(latest));
  if (options.wait) return waitAndPrint(machine, chosen, options);
  const current = await readStatus(machine, chosen);
  print(options, current, formatStatus(current));
}

export async function stop(name: string, options: CloudOptions): Promise<void> {
  const machine = await findStateMachine(options.stateMachine);
  const { state } = await describeExecution(machine, name);
  if (state !== "running") return console.error(`${name} has already ended: ${state}.`);
  await stopExecution(machine, name);
  console.error(`Stopped ${name}. Finished results stay; submit the same request again to go on from there.`);
}
