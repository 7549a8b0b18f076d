import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These replace modules with `vi.mock`. The others share their workers, and so load and compile the code only once. */
const MOCKING = ["test/cli/folder-store.test.ts", "test/core/pipeline/faults.test.ts"];

/** These take minutes. Left to the end, as their size would have it, they keep one core busy and the others idle. */
const SLOW = /end-to-end|package|real|viewer/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => Number(SLOW.test(moduleId.split("/").at(-1) ?? ""));
    return (await super.sort(files)).toSorted((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
    testTimeout: 300_000,
    hookTimeout: 600_000,
    projects: [
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
  },
});
