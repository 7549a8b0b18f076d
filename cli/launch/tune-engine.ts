import { setFlagsFromString } from "node:v8";

/**
 * Node 20 has no middle compiler tier, and by default spends a large share of a station's time on optimising its code.
 * These make it inline less, leave lukewarm closures alone, and keep compiled code from one station to the next.
 * They steer only heuristics. Flags that switch how the garbage collector works can crash a running process.
 */
const FLAGS = [
  "--max-inlined-bytecode-size=150",
  "--max-inlined-bytecode-size-cumulative=300",
  "--max-bytecode-size-for-early-opt=0",
  "--no-turbo-loop-peeling",
  "--retain-maps-for-n-gc=1000",
];

/** For the whole process, its threads too. Flags differ between versions of V8, so others keep their defaults. */
export function tuneEngine(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(FLAGS.join(" "));
}
