import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import * as lambda from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import type { FunctionName } from "../lambdas/deployment.ts";
import { acknowledgeWildcards } from "./storage.ts";

export const createLogGroup = (scope: Construct): LogGroup =>
  new LogGroup(scope, "Logs", { retention: RetentionDays.THREE_MONTHS, removalPolicy: RemovalPolicy.RETAIN });

/** A function with a role of its own that may, so far, only write its own log. */
export function createFunction(parent: Construct, name: FunctionName, pipeline: string, memoryMb: number) {
  const bundle = fileURLToPath(new URL(`../dist/lambdas/${name}`, import.meta.url));
  if (!existsSync(bundle)) throw new Error(`${bundle} is missing. Run "npm run build" first.`);
  const scope = new Construct(parent, `${name[0].toUpperCase()}${name.slice(1)}`);
  const logGroup = createLogGroup(scope);
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logGroup.grantWrite(role);
  acknowledgeWildcards(role, "The keys under the archive's and the results' prefixes are not known in advance.");
  Validations.of(scope).acknowledge({ id: "AwsSolutions-L1", reason: "Node 24 is the runtime that the tests run on." });
  return new lambda.Function(scope, "Function", {
    description: `zerodiff ${name}`,
    runtime: lambda.Runtime.NODEJS_24_X,
    architecture: lambda.Architecture.ARM_64,
    code: lambda.Code.fromAsset(bundle),
    handler: "index.handler",
    memorySize: memoryMb,
    timeout: Duration.minutes(15),
    role,
    logGroup,
    environment: {
      POWERTOOLS_SERVICE_NAME: pipeline,
      // Names the function in the user agent, and so in S3's access logs.
      AWS_SDK_UA_APP_ID: `zerodiff-${name}`,
    },
  });
}
