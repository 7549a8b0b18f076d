import {
  DescribeStateMachineCommand,
  paginateListStateMachines,
  SFNClient,
  type SFNClientConfig,
} from "@aws-sdk/client-sfn";
import { ZerodiffError } from "../../core/base/diagnostics.ts";
import { explainSetUp } from "../../lambdas/aws-errors.ts";
import { type Deployment, FIRST_STATE } from "../../lambdas/deployment.ts";

export interface StateMachine {
  client: SFNClient;
  arn: string;
  deployment: Deployment;
}

async function arnOf(client: SFNClient, name: string): Promise<string> {
  const others: string[] = [];
  for await (const { stateMachines = [] } of paginateListStateMachines({ client }, {})) {
    const arn = stateMachines.find((machine) => machine.name === name)?.stateMachineArn;
    if (arn) return arn;
    others.push(...stateMachines.map((machine) => machine.name ?? ""));
  }
  const hint = others.length > 0 ? `; there are ${others.slice(0, 10).join(", ")}` : "";
  throw new ZerodiffError("not-deployed", `${await client.config.region()} has no state machine "${name}"${hint}`);
}

export function deploymentIn(definition: string): Deployment | undefined {
  return JSON.parse(definition).States?.[FIRST_STATE]?.Parameters?.deployment;
}

/** Finds a deployed pipeline by its name or ARN, and reads from its definition what it was deployed with. */
export async function findStateMachine(nameOrArn: string): Promise<StateMachine> {
  const isArn = nameOrArn.startsWith("arn:");
  const config: SFNClientConfig = isArn ? { region: nameOrArn.split(":")[3] } : {};
  try {
    const client = new SFNClient({ ...config, maxAttempts: 6 });
    const arn = isArn ? nameOrArn : await arnOf(client, nameOrArn);
    const { definition = "{}" } = await client.send(new DescribeStateMachineCommand({ stateMachineArn: arn }));
    const deployment = deploymentIn(definition);
    if (deployment?.version === 1) return { client, arn, deployment };
    throw new ZerodiffError("not-deployed", `${arn} is no pipeline that this release of zerodiff knows`);
  } catch (error) {
    if (["StateMachineDoesNotExist", "InvalidArn"].includes((error as Error).name)) {
      throw new ZerodiffError("not-deployed", `there is no state machine ${nameOrArn}`, { cause: error });
    }
    throw explainSetUp(error, "Step Functions");
  }
}
