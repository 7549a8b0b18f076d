export function subtractGram(square: Float64Array, size: number, rows: Float64Array, count: number): void {
  for (let r = 0; r < count; r++)
    for (let i = 0; i < size; i++) {
      const v = rows[r * size + i];
      if (v !== 0) for (let j = 0; j <= i; j++) square[i * size + j] -= v * rows[r * size + j];
    }
}
