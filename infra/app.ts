import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { optionsFrom } from "./options.ts";
import { ZerodiffStack } from "./stack.ts";

try {
  const app = new App();
  new ZerodiffStack(app, optionsFrom(app.node.getAllContext()));
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
} catch (error) {
  if (!(error instanceof ZerodiffError)) throw error;
  console.error(`error: ${error.message} The stack's options are in docs/aws.md.`);
  process.exit(2);
}
