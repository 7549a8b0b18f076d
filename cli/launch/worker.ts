import { loadBundle } from "./load-bundle.ts";

export default (await loadBundle().worker()).default;
