import { version } from "./build.generated.ts";

export const SOFTWARE = { name: "zerodiff", version };
