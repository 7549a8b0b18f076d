import { ZerodiffError } from "../core/base/diagnostics.ts";

interface S3Place {
  bucket: string;
  /** Empty, or ending in `/`. */
  prefix: string;
}

export function parseS3Url(url: string): S3Place {
  const [, bucket, path = ""] = /^s3:\/\/([a-z0-9][a-z0-9._-]{1,253}[a-z0-9])(?:\/(.*))?$/.exec(url) ?? [];
  const parts = path.split("/").filter(Boolean);
  if (!bucket || parts.includes("..") || parts.includes(".")) {
    throw new ZerodiffError("invalid-option", `"${url}" is not of the form s3://bucket/prefix`);
  }
  return { bucket, prefix: parts.map((part) => `${part}/`).join("") };
}

export function isWithin(url: string, rootUrl: string): boolean {
  const [place, root] = [parseS3Url(url), parseS3Url(rootUrl)];
  return place.bucket === root.bucket && place.prefix.startsWith(root.prefix);
}
