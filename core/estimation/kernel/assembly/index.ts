// AssemblyScript, compiled by scripts/build/kernel.ts. Every `usize` is a byte address in the module's memory.
// A panel holds four rows of a matrix interleaved: 32 bytes per column.

function isZeroColumn(at: usize): bool {
  return !v128.any_true(v128.or(v128.load(at), v128.load(at, 16)));
}

/** Stores each panel's first and past-the-last non-zero column, so that products skip what is triangular or banded. */
export function measurePanels(panels: usize, count: i32, depth: i32, spans: usize): void {
  for (let p = 0; p < count; p++) {
    const panel = panels + p * depth * 32;
    let first = 0;
    let end = depth;
    while (first < end && isZeroColumn(panel + first * 32)) first++;
    while (end > first && isZeroColumn(panel + (end - 1) * 32)) end--;
    store<i32>(spans + p * 8, first);
    store<i32>(spans + p * 8, end, 4);
  }
}

/** A 4 x 4 tile of the product takes eight of the sixteen vector registers, which leaves room for the operands. */
function multiplyTile(a: usize, b: usize, depth: i32, out: usize, outStride: usize): void {
  let c00 = f64x2.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  for (let k = depth; k > 0; k--) {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    let x = v128.load64_splat(a);
    c00 = f64x2.add(c00, f64x2.mul(x, b0));
    c01 = f64x2.add(c01, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 8);
    c10 = f64x2.add(c10, f64x2.mul(x, b0));
    c11 = f64x2.add(c11, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 16);
    c20 = f64x2.add(c20, f64x2.mul(x, b0));
    c21 = f64x2.add(c21, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 24);
    c30 = f64x2.add(c30, f64x2.mul(x, b0));
    c31 = f64x2.add(c31, f64x2.mul(x, b1));
    a += 32;
    b += 32;
  }
  v128.store(out, c00);
  v128.store(out, c01, 16);
  v128.store(out + outStride, c10);
  v128.store(out + outStride, c11, 16);
  v128.store(out + 2 * outStride, c20);
  v128.store(out + 2 * outStride, c21, 16);
  v128.store(out + 3 * outStride, c30);
  v128.store(out + 3 * outStride, c31, 16);
}

/** out = A Bᵀ, row-major. Tiles more than `lead` panels to the right of the diagonal are left out. */
export function multiplyPanels(
  a: usize,
  aSpans: usize,
  aCount: i32,
  b: usize,
  bSpans: usize,
  bCount: i32,
  depth: i32,
  lead: i32,
  out: usize,
): void {
  const outStride: usize = bCount * 32;
  for (let j = 0; j < bCount; j++) {
    const bFirst = load<i32>(bSpans + j * 8);
    const bEnd = load<i32>(bSpans + j * 8, 4);
    for (let i = max(0, j - lead); i < aCount; i++) {
      const first = max(bFirst, load<i32>(aSpans + i * 8));
      const end = min(bEnd, load<i32>(aSpans + i * 8, 4));
      const tile = out + i * 4 * outStride + j * 32;
      multiplyTile(a + (i * depth + first) * 32, b + (j * depth + first) * 32, end - first, tile, outStride);
    }
  }
}

/**
 * Forward substitution on every row of the panels, two panels at a time. `lower` holds the factor's rows end to end,
 * each closed by the reciprocal of its diagonal element.
 */
export function substitutePanels(lower: usize, size: i32, panels: usize, count: i32): void {
  const panelBytes: usize = size * 32;
  for (let p = 0; p < count; p += 2) {
    const start = panels + p * panelBytes;
    let factor = lower;
    for (let j = 0; j < size; j++) {
      const target = start + j * 32;
      let x0 = v128.load(target);
      let x1 = v128.load(target, 16);
      let x2 = v128.load(target + panelBytes);
      let x3 = v128.load(target + panelBytes, 16);
      for (let at = start; at < target; at += 32) {
        const l = v128.load64_splat(factor);
        x0 = f64x2.sub(x0, f64x2.mul(l, v128.load(at)));
        x1 = f64x2.sub(x1, f64x2.mul(l, v128.load(at, 16)));
        x2 = f64x2.sub(x2, f64x2.mul(l, v128.load(at + panelBytes)));
        x3 = f64x2.sub(x3, f64x2.mul(l, v128.load(at + panelBytes, 16)));
        factor += 8;
      }
      const reciprocal = v128.load64_splat(factor);
      factor += 8;
      v128.store(target, f64x2.mul(x0, reciprocal));
      v128.store(target, f64x2.mul(x1, reciprocal), 16);
      v128.store(target + panelBytes, f64x2.mul(x2, reciprocal));
      v128.store(target + panelBytes, f64x2.mul(x3, reciprocal), 16);
    }
  }
}
