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
  // Leave the interpreter sooner.
  "--baseline-batch-compilation-threshold=512",
  // Keep compiled code from one station to the next.
  "--retain-maps-for-n-gc=1000",
  "--no-flush-bytecode",
  "--incremental-marking",
  // Nearly every routine of the kernels gets hot, and one that is running cannot change to its optimised code.
  "--no-liftoff",
  "--no-wasm-loop-peeling",
  // No routine recurses or runs for long, so their loops need not look for interrupts.
  "--no-wasm-stack-checks",
  // V8 counts buffers against the limit of the heap, and would collect a small heap for each file that is read.
  "--heap-growing-percent=1000",
];

/** By then a large job has a large heap, which must not grow tenfold. */
const START_UP_MS = 3000;

/** Flags differ between versions of V8, so others keep their defaults. */
const isKnownEngine = process.versions.v8.startsWith("11.3.");

/** For the whole process, its threads too. */
export function tuneEngine(): void {
  if (isKnownEngine) setFlagsFromString(FLAGS.join(" "));
}

/** Marking the heap in steps takes longer in all. But only it retains maps, which a further station needs. */
export function tuneForOneStation(): void {
  if (isKnownEngine) setFlagsFromString("--no-incremental-marking");
}

/** A thread that starts after this compiles the bundle's source, because the flags no longer match its bytecode. */
export function restoreHeapLimitLater(): void {
  if (isKnownEngine) setTimeout(() => setFlagsFromString("--heap-growing-percent=0"), START_UP_MS).unref();
}
