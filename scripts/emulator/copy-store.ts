import { mapLimited } from "../../core/base/collections.ts";
import { listAll } from "../../core/pipeline/records.ts";
import type { Store } from "../../core/pipeline/store.ts";

export async function copyStore(from: Store, to: Store): Promise<void> {
  await mapLimited(await listAll(from, ""), async ({ key }) => {
    const bytes = await from.get(key);
    if (bytes) await to.put(key, bytes);
  });
}
