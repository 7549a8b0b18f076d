/** Edits that turn one word into the other, where swapping two neighbours counts as one (Damerau 1964). */
function distance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swap ? rows[i - 2][j - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return rows[a.length][b.length];
}

/** The choice that `word` most likely stands for. A choice that starts with the word, or starts it, is near. */
export function nearest(word: string, choices: readonly string[]): string {
  const typed = word.slice(0, 80).toLowerCase();
  const costs = choices.map((choice) => {
    const valid = choice.toLowerCase();
    const edits = distance(typed, valid);
    return typed.length > 2 && (valid.startsWith(typed) || typed.startsWith(valid)) ? Math.min(edits, 1.5) : edits;
  });
  return choices[costs.indexOf(Math.min(...costs))];
}
