import type { Store } from "../../core/pipeline/store.ts";
import type { StageContext } from "../../core/pipeline/tasks.ts";
import { openStore } from "../open-store.ts";

/** Opens each location once. */
export function createContext(): StageContext {
  const stores = new Map<string, Promise<Store>>();
  return {
    cache: new Map(),
    open(location) {
      const store = stores.get(location) ?? openStore(location);
      stores.set(location, store);
      return store;
    },
  };
}
