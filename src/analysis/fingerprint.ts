import { compareNames } from "../base/text.ts";
import { columnNamed, type Table } from "../table/table.ts";

/** Stands for a missing cell, since the bits of a NaN differ between machines. */
const MISSING_WORD = 0x7ff80000;

/** Two 32-bit lanes of multiply and rotate, with MurmurHash3's multipliers. It catches mistakes, not forgeries. */
class Hash {
  #first = 0x243f6a88;
  #second = 0x13198a2e;

  word(word: number): void {
    const first = Math.imul(this.#first ^ word, 0xcc9e2d51);
    const second = Math.imul(this.#second + word, 0x1b873593);
    this.#first = ((first << 15) | (first >>> 17)) ^ second;
    this.#second = (((second << 13) | (second >>> 19)) + this.#first) | 0;
  }

  text(text: string): void {
    this.word(text.length);
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
  }

  digest(): string {
    // Idle rounds spread the last word over every bit.
    for (let round = 0; round < 4; round++) this.word(round);
    return [this.#first, this.#second].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
  }
}

/**
 * Sixteen hex digits that tell whether two tables have the same names, types, levels and cells in these columns,
 * whatever the order of the columns and the form of the file. Links and files store it, so it must never change.
 */
export function fingerprintOf(table: Table, columnNames: readonly string[]): string {
  const hash = new Hash();
  const bits = new DataView(new ArrayBuffer(8));
  hash.word(table.rows);
  for (const name of columnNames.toSorted(compareNames)) {
    const { type, levels = [], values } = columnNamed(table, name);
    hash.text(JSON.stringify([name, type, levels]));
    for (let row = 0; row < values.length; row++) {
      // Adding zero turns −0 into 0.
      bits.setFloat64(0, values[row] + 0);
      const missing = Number.isNaN(values[row]);
      hash.word(missing ? MISSING_WORD : bits.getUint32(0));
      hash.word(missing ? 0 : bits.getUint32(4));
    }
  }
  return hash.digest();
}
