export const CLOUD_CODES = {
  "s3-refused": {
    meaning: "S3 refused a request: the bucket is absent or in another partition, or the caller lacks a permission.",
    remedy: "Check the bucket's name, and that you may list it and read and write under this prefix.",
  },
  "aws-unavailable": {
    meaning: "AWS could not be asked: there are no credentials or no region, or the endpoint does not answer.",
    remedy: "Set AWS_PROFILE and AWS_REGION, or AWS_ENDPOINT_URL for an emulator that is running.",
  },
  "outside-deployment": {
    meaning: "A request names a place that the deployed functions have no permission for.",
    remedy: "Use a place under those prefixes, or deploy again with other ones (docs/aws.md).",
  },
  "not-deployed": {
    meaning: "There is no zerodiff state machine of that name in this account and region.",
    remedy: "Deploy it (docs/aws.md), or name it with --state-machine.",
  },
  "unknown-execution": {
    meaning: "The state machine has no execution of that name.",
    remedy: "`zerodiff status` lists the latest ones.",
  },
  "execution-exists": {
    meaning: "An execution of that name exists. Step Functions keeps names for 90 days.",
    remedy: "Choose another --name, or leave it out. The new execution skips whatever is current.",
  },
  "no-earthdata-secret": {
    meaning: "A run ingests from CDDIS, but the pipeline has no Earthdata token.",
    remedy: "Store the token in Secrets Manager, and deploy with -c earthdata-secret=NAME.",
  },
  "day-missing": {
    meaning: "A scheduled run left a day that is due without network products.",
    remedy: "Check that the day's observations and orbits are in the archive. The next run takes them up.",
  },
} as const;
