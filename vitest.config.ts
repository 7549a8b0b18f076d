import { defineConfig } from "vitest/config";

/** These replace modules with `vi.mock`. The others share their workers, and so load and compile the code only once. */
const MOCKING = ["test/cli/folder-store.test.ts", "test/core/pipeline/faults.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 600_000,
    projects: [
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
  },
});
