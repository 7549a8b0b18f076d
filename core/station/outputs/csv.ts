/** Writes CSV straight into bytes: a day's residuals are a million numbers, too many to go through strings. */
export class CsvWriter {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;

  constructor(header: readonly string[]) {
    for (const name of header) this.text(name);
    this.endRow();
  }

  /** ASCII with no comma, quote or line break. */
  text(value: string): void {
    this.reserve(value.length + 1);
    const { bytes } = this;
    let at = this.length;
    for (let i = 0; i < value.length; i++) bytes[at++] = value.charCodeAt(i);
    bytes[at++] = 44;
    this.length = at;
  }

  /** NaN leaves the field empty. */
  number(value: number, decimals: number): void {
    const scaled = Math.round(Math.abs(value) * SCALES[decimals]);
    if (!(scaled < 2 ** 31)) {
      this.text(Number.isFinite(value) ? value.toFixed(decimals) : "");
      return;
    }
    this.reserve(16);
    const { bytes } = this;
    if (value < 0 && scaled > 0) bytes[this.length++] = 45;
    let rest = scaled | 0;
    let digits = decimals + 1;
    while (digits < 10 && rest >= SCALES[digits]) digits++;
    const end = this.length + digits + (decimals > 0 ? 1 : 0);
    for (let at = end - 1; at >= this.length; at--) {
      if (at === end - 1 - decimals && decimals > 0) bytes[at--] = 46;
      const next = (rest / 10) | 0;
      bytes[at] = 48 + rest - 10 * next;
      rest = next;
    }
    bytes[end] = 44;
    this.length = end + 1;
  }

  empty(): void {
    this.reserve(1);
    this.bytes[this.length++] = 44;
  }

  endRow(): void {
    this.bytes[this.length - 1] = 10;
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.bytes);
    this.bytes = grown;
  }
}

const SCALES = Float64Array.from({ length: 11 }, (_, power) => 10 ** power);
