import { describe, it } from "vitest";

/** `describe`, for a suite that needs something from outside: without it the suite skips, or fails under CI. */
export function describeIf(available, missing, name, suite) {
  if (available) return describe(name, suite);
  return describe(name, () => {
    it(`needs ${missing}`, (context) => {
      if (process.env.CI) throw new Error(`CI needs ${missing}`);
      console.warn(`Skipping "${name}": it needs ${missing}`);
      context.skip();
    });
  });
}
