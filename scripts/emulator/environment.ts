import { devNull } from "node:os";

export type Environment = Record<string, string | undefined>;

export const REGION = "us-east-1";

/** Variables under which the SDK and the CDK reach this endpoint and nothing else, with no real credentials. */
export const awsVariables = (endpoint: string): Record<string, string> => ({
  AWS_ENDPOINT_URL: endpoint,
  AWS_ENDPOINT_URL_S3: endpoint,
  AWS_ACCESS_KEY_ID: "test",
  AWS_SECRET_ACCESS_KEY: "test",
  AWS_REGION: REGION,
  AWS_DEFAULT_REGION: REGION,
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: "true",
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  CDK_DISABLE_CLI_TELEMETRY: "true",
  CDK_DISABLE_VERSION_CHECK: "true",
  CDK_NOTICES: "false",
  // The CDK would otherwise put the bucket's name in front of a host name.
  CDK_S3_FORCE_PATH_STYLE: "true",
});

/** This process's environment without anything that could lead to a real account or through a proxy. */
export const isolatedEnvironment = (endpoint: string): Environment => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(AWS_|CDK_)|_proxy$/i.test(name))),
  ...awsVariables(endpoint),
});
