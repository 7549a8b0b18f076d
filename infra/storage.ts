import { Duration, RemovalPolicy, Token, Validations } from "aws-cdk-lib";
import { type IGrantable, PolicyStatement } from "aws-cdk-lib/aws-iam";
import * as s3 from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { WORKING_DATA_TAG } from "../lambdas/deployment.ts";

export interface BucketPlace {
  bucket: s3.IBucket;
  /** The whole bucket when left out. */
  prefix?: string;
}

const prefixOf = ({ prefix = "" }: BucketPlace) =>
  prefix
    .split("/")
    .filter(Boolean)
    .map((part) => `${part}/`)
    .join("");

export const urlOf = (place: BucketPlace): string => `s3://${place.bucket.bucketName}/${prefixOf(place)}`;

export function overlap(a: BucketPlace, b: BucketPlace): boolean {
  const [nameA, nameB] = [a.bucket.bucketName, b.bucket.bucketName];
  const sameBucket = a.bucket === b.bucket || (!Token.isUnresolved(nameA) && nameA === nameB);
  return sameBucket && (prefixOf(a).startsWith(prefixOf(b)) || prefixOf(b).startsWith(prefixOf(a)));
}

const PRIVATE_AND_KEPT: s3.BucketProps = {
  encryption: s3.BucketEncryption.S3_MANAGED,
  blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
  enforceSSL: true,
  removalPolicy: RemovalPolicy.RETAIN,
};

export function createDataBucket(scope: Construct): s3.Bucket {
  const accessLogs = new s3.Bucket(scope, "AccessLogs", {
    ...PRIVATE_AND_KEPT,
    lifecycleRules: [{ expiration: Duration.days(30) }],
  });
  return new s3.Bucket(scope, "Data", {
    ...PRIVATE_AND_KEPT,
    serverAccessLogsBucket: accessLogs,
    lifecycleRules: [
      { abortIncompleteMultipartUploadAfter: Duration.days(7) },
      { tagFilters: { [WORKING_DATA_TAG.key]: WORKING_DATA_TAG.value }, expiration: Duration.days(30) },
    ],
  });
}

type ObjectAction = "GetObject" | "PutObject" | "PutObjectTagging" | "DeleteObject";

/** Single actions, where CDK's own grants would give whole families of them. */
export function grantObjects(grantee: IGrantable, place: BucketPlace, actions: ObjectAction[]): void {
  const { bucket } = place;
  const allow = (names: string[], resource: string) =>
    grantee.grantPrincipal.addToPrincipalPolicy(
      new PolicyStatement({ actions: names.map((name) => `s3:${name}`), resources: [resource] }),
    );
  allow(actions, bucket.arnForObjects(`${prefixOf(place)}*`));
  // Not tied to the prefix: S3 tells an absent key (404) from a forbidden one (403) only to those who may list.
  allow(["ListBucket"], bucket.bucketArn);
  bucket.encryptionKey?.grant(
    grantee,
    "kms:Decrypt",
    ...(actions.includes("PutObject") ? ["kms:GenerateDataKey"] : []),
  );
}

export function acknowledgeWildcards(construct: Construct, reason: string): void {
  Validations.of(construct).acknowledge({ id: "AwsSolutions-IAM5", reason });
}
