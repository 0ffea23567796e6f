import type { Span } from '../generated/types';

function utf8Length(unit: number): number {
  if (unit < 0x80) return 1;
  // Each half of a surrogate pair counts for two of the character's four bytes.
  return unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 2 : 3;
}

/** Converts between the core's places, in UTF-8 bytes, and a string's, in UTF-16 units. */
export class Offsets {
  /** The byte at which each unit starts, and then the length. */
  readonly #bytes: Uint32Array;

  constructor(text: string) {
    this.#bytes = new Uint32Array(text.length + 1);
    for (let unit = 0; unit < text.length; unit++) {
      this.#bytes[unit + 1] = this.#bytes[unit] + utf8Length(text.charCodeAt(unit));
    }
  }

  byte(unit: number): number {
    return this.#bytes[unit];
  }

  unit(byte: number): number {
    let [low, high] = [0, this.#bytes.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#bytes[middle] < byte) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  range({ start, end }: Span): { from: number; to: number } {
    return { from: this.unit(start), to: this.unit(end) };
  }
}
