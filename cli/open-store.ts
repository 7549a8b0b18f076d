import type { Store } from "../core/pipeline/store.ts";
import { createFolderStore } from "./folder-store.ts";

export const isS3 = (location: string): boolean => location.startsWith("s3://");

/** The AWS SDK is loaded only for an `s3://` location. */
export async function openStore(location: string): Promise<Store> {
  if (!isS3(location)) return createFolderStore(location);
  const { createS3Store } = await import("../lambdas/s3-store.ts");
  return createS3Store(location);
}
