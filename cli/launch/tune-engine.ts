const { setFlagsFromString } = process.getBuiltinModule("node:v8");

/**
 * Node 20 has no middle compiler tier, and by default spends a large share of a station's time on optimising its code.
 * These steer only heuristics. Flags that switch how the garbage collector works can crash a running process.
 */
const FLAGS = [
  // Optimise a function once it has run for about as long as optimising it takes, and inline little.
  "--interrupt-budget=500000",
  "--max-bytecode-size-for-early-opt=0",
  "--max-inlined-bytecode-size=150",
  "--max-inlined-bytecode-size-cumulative=300",
  "--no-turbo-loop-peeling",
  // Keep compiled code from one station to the next.
  "--retain-maps-for-n-gc=1000",
  // Nearly every routine of the kernels gets hot, and one that is running cannot change to its optimised code.
  "--no-liftoff",
  "--no-wasm-loop-unrolling",
  "--no-wasm-loop-peeling",
  // No routine recurses or runs for long, so their loops need not look for interrupts.
  "--no-wasm-stack-checks",
];

/** For the whole process, its threads too. Flags differ between versions of V8, so others keep their defaults. */
export function tuneEngine(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString(FLAGS.join(" "));
}
