// The bulk of every text file is lines of two plain numbers, like `123.4567 8.9E2`. This reads runs of them from bytes,
// without cutting out a string or growing an array.
import { LIMITS } from '../limits.js';
import type { SpectrumRecord } from '../record.js';
import { addPeak } from './peak-lines.js';

const TAB = 0x09;
const NEWLINE = 0x0a;
const BLANK = 0x20;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;

/** Up to 15 digits and their power of ten are exact doubles, so their quotient is the value that `Number` would give. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const LONGEST_RUN = Math.min(4096, LIMITS.peaksPerSpectrum);

// All files share these, as a piece of text is read to its end at once.
const encoder = new TextEncoder();
const columns = [0, 1].map(() => Array.from({ length: LONGEST_RUN }, () => 0.5));
let buffer = new Uint8Array();

/** Reads peaks from one piece of text. Only the latest one made may be used. */
export class PlainPeaks {
  /** Where the last run ended: at the start of a line. */
  end = 0;
  /** One for each character, and a zero after them. */
  private readonly bytes: Uint8Array;

  constructor(private readonly text: string) {
    if (buffer.length <= text.length) buffer = new Uint8Array(text.length + 1);
    const { read, written } = encoder.encodeInto(text, buffer);
    if (read !== text.length || written !== text.length) encoder.encodeInto(text.replace(/[^\0-~]/g, '?'), buffer);
    buffer[text.length] = 0;
    this.bytes = buffer;
  }

  /** Adds the plain peaks from `start` on to the record, and returns how many lines they took. */
  read(record: SpectrumRecord, start: number): number {
    const [mz, intensity] = columns;
    this.end = start;
    let count = 0;
    while (count < LONGEST_RUN && this.readLine(count)) count++;
    if (count > 0 && record.mz.length === 0) {
      record.mz = mz.slice(0, count);
      record.intensity = intensity.slice(0, count);
    } else {
      for (let i = 0; i < count; i++) addPeak(record, mz[i], intensity[i]);
    }
    return count;
  }

  private readLine(row: number): boolean {
    const { bytes } = this;
    let at = this.end;
    while (bytes[at] === BLANK) at++;
    let code = bytes[at];
    for (let column = 0; column < 2; column++) {
      const first = at;
      let digits = 0;
      let decimals = 0;
      for (; code >= ZERO && code <= NINE; code = bytes[++at]) digits = digits * 10 + (code - ZERO);
      if (at === first) return false;
      if (code === POINT) {
        for (code = bytes[++at]; code >= ZERO && code <= NINE; code = bytes[++at], decimals++) {
          digits = digits * 10 + (code - ZERO);
        }
      }
      if (code <= BLANK && at - first <= EXACT_DIGITS) {
        columns[column][row] = digits / POWERS_OF_TEN[decimals];
      } else {
        while (code > BLANK) code = bytes[++at];
        const token = this.text.slice(first, at);
        const value = /^[\d.]+(?:e[+-]?\d+)?$/i.test(token) ? Number(token) : NaN;
        if (!(value < 1e99)) return false;
        columns[column][row] = value;
      }
      while (code === BLANK || code === TAB) code = bytes[++at];
    }
    if (code !== NEWLINE) return false;
    this.end = at + 1;
    return true;
  }
}
