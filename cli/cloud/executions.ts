import { randomBytes } from "node:crypto";
import {
  DescribeExecutionCommand,
  GetExecutionHistoryCommand,
  ListExecutionsCommand,
  StartExecutionCommand,
  StopExecutionCommand,
} from "@aws-sdk/client-sfn";
import { type Diagnostic, ZerodiffError } from "../../core/base/diagnostics.ts";
import type { RunRef } from "../../core/pipeline/tasks.ts";
import { FIRST_STATE } from "../../lambdas/deployment.ts";
import type { AcceptedRun } from "../../lambdas/input.ts";
import type { Ingested } from "../../lambdas/outcome.ts";
import type { StateMachine } from "./state-machine.ts";

export interface Execution {
  name: string;
  /** `running`, `succeeded`, `failed`, `aborted` or `timed_out`. */
  state: string;
  started: Date;
  ended?: Date;
  reason?: Diagnostic;
  /** About the run as a whole, once it has succeeded. */
  warnings?: Diagnostic[];
  ingested?: Ingested;
}

type Described = {
  name?: string;
  status?: string;
  startDate?: Date;
  stopDate?: Date;
  error?: string;
  cause?: string;
  output?: string;
};

const executionOf = ({
  name = "",
  status = "",
  startDate = new Date(),
  stopDate,
  error,
  cause,
  output,
}: Described): Execution => ({
  name,
  state: status.toLowerCase(),
  started: startDate,
  ended: stopDate,
  reason: error ? { code: error, message: cause ?? "" } : undefined,
  warnings: JSON.parse(output ?? "null")?.warnings,
  ingested: JSON.parse(output ?? "null")?.ingested,
});

const arnOf = (machine: StateMachine, name: string) =>
  name.startsWith("arn:") ? name : `${machine.arn.replace(":stateMachine:", ":execution:")}:${name}`;

const newName = () =>
  `run-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, "")}-${randomBytes(2).toString("hex")}`;

export async function startExecution(machine: StateMachine, input: object, name = newName()): Promise<string> {
  if (!/^[\w.-]{1,80}$/.test(name)) {
    throw new ZerodiffError("invalid-option", `--name takes up to 80 letters, digits, ".", "_" and "-", not "${name}"`);
  }
  try {
    await machine.client.send(
      new StartExecutionCommand({ stateMachineArn: machine.arn, name, input: JSON.stringify(input) }),
    );
    return name;
  } catch (error) {
    if ((error as Error).name !== "ExecutionAlreadyExists") throw error;
    throw new ZerodiffError("execution-exists", `the name "${name}" is taken`, { cause: error });
  }
}

export async function describeExecution(machine: StateMachine, name: string): Promise<Execution> {
  try {
    return executionOf(await machine.client.send(new DescribeExecutionCommand({ executionArn: arnOf(machine, name) })));
  } catch (error) {
    if (!["ExecutionDoesNotExist", "InvalidArn"].includes((error as Error).name)) throw error;
    throw new ZerodiffError("unknown-execution", `${machine.arn} has no execution "${name}"`, { cause: error });
  }
}

export async function latestExecutions({ client, arn }: StateMachine): Promise<Execution[]> {
  const { executions = [] } = await client.send(new ListExecutionsCommand({ stateMachineArn: arn, maxResults: 20 }));
  return executions.map(executionOf);
}

/** Where the execution's working data is. Undefined until its input has been accepted. */
export async function runOf(machine: StateMachine, name: string): Promise<RunRef | undefined> {
  const history = new GetExecutionHistoryCommand({ executionArn: arnOf(machine, name), maxResults: 100 });
  const { events = [] } = await machine.client.send(history);
  const exit = events.find((event) => event.stateExitedEventDetails?.name === FIRST_STATE)?.stateExitedEventDetails;
  const { run, request }: Partial<AcceptedRun> = JSON.parse(exit?.output ?? "{}");
  return run && request ? { run, out: request.out } : undefined;
}

export async function stopExecution(machine: StateMachine, name: string): Promise<void> {
  const cause = "It was stopped with `zerodiff stop`. Submit the same request again to go on from there.";
  await machine.client.send(new StopExecutionCommand({ executionArn: arnOf(machine, name), error: "stopped", cause }));
}
