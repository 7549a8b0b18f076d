import { CfnOutput, Stack } from "aws-cdk-lib";
import { Schedule } from "aws-cdk-lib/aws-events";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { type ISecret, Secret } from "aws-cdk-lib/aws-secretsmanager";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { Construct } from "constructs";
import { parseS3Url } from "../lambdas/s3-url.ts";
import type { StackOptions } from "./options.ts";
import { type BucketPlace, ZerodiffPipeline } from "./pipeline.ts";

export class ZerodiffStack extends Stack {
  constructor(scope: Construct, options: StackOptions) {
    super(scope, options.name, { description: "zerodiff: GNSS reprocessing with Step Functions" });
    const { archive, results, daily, schedule, alarmEmail, earthdataSecret } = options;
    const pipeline = new ZerodiffPipeline(this, "Pipeline", {
      name: options.name,
      archive: archive ? this.existing("OwnArchive", archive) : undefined,
      results: results ? this.existing("OwnResults", results) : undefined,
      readable: options.readable?.map((url, index) => this.existing(`Readable${index}`, url)),
      readOnlyArchive: options.readOnlyArchive,
      earthdata: earthdataSecret
        ? { secret: this.secret(earthdataSecret), origin: options.earthdataOrigin }
        : undefined,
      dayConcurrency: options.dayConcurrency,
      stationConcurrency: options.stationConcurrency,
      memoryMb: { station: options.stationMemory, network: options.networkMemory },
      daily: daily && { input: daily, schedule: schedule ? Schedule.expression(schedule) : undefined },
    });
    if (alarmEmail) pipeline.alarmTopic.addSubscription(new EmailSubscription(alarmEmail));

    new CfnOutput(this, "StateMachine", { value: pipeline.stateMachine.stateMachineArn });
    new CfnOutput(this, "Archive", { value: pipeline.archiveUrl });
    new CfnOutput(this, "Results", { value: pipeline.resultsUrl });
    new CfnOutput(this, "AlarmTopic", { value: pipeline.alarmTopic.topicArn });
  }

  private secret(nameOrArn: string): ISecret {
    const find = nameOrArn.startsWith("arn:") ? Secret.fromSecretCompleteArn : Secret.fromSecretNameV2;
    return find(this, "Earthdata", nameOrArn);
  }

  private existing(id: string, url: string): BucketPlace {
    const { bucket, prefix } = parseS3Url(url);
    return { bucket: Bucket.fromBucketName(this, id, bucket), prefix };
  }
}
