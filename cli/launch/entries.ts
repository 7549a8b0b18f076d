// The root of the bundle. Each part's modules run only when it is asked for.
export const command = () => import("../main.ts");
export const worker = () => import("../runner/worker.ts");
