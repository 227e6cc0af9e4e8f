import { FragtreeError } from '../../errors.js';

// The three MS-Numpress encodings (Teleman et al., Mol. Cell. Proteomics 13, 2014).

/**
 * 32-bit integers packed in half bytes. A head of 0 to 8 counts the leading zero half bytes that are left out, and
 * one of 9 to 15 counts (less 8) the leading 0xF. The other half bytes follow, the least significant first.
 */
function* packedIntegers(bytes: Buffer, start: number): Generator<number> {
  const half = (at: number): number => (at % 2 === 0 ? bytes[at >> 1] >> 4 : bytes[at >> 1] & 0xf);
  const end = 2 * bytes.length;
  for (let at = 2 * start; at < end;) {
    const head = half(at++);
    if (at === end && head === 0) return; // padding
    const stored = head <= 8 ? 8 - head : 16 - head;
    if (at + stored > end) throw new FragtreeError('a numpress array ends inside a number');
    let value = head <= 8 ? 0 : -1 << (4 * stored);
    for (let place = 0; place < stored; place++) value |= half(at++) << (4 * place);
    yield value;
  }
}

function scaleOf(bytes: Buffer): number {
  if (bytes.length < 8) throw new FragtreeError('a numpress array has no scale');
  return bytes.readDoubleBE(0);
}

/** Two scaled values, then each value's difference from the line through the two before it. */
export function decodeLinear(bytes: Buffer): number[] {
  const scale = scaleOf(bytes);
  const values = [8, 12].filter((at) => at + 4 <= bytes.length).map((at) => bytes.readUInt32LE(at));
  for (const residual of packedIntegers(bytes, 16)) {
    values.push(2 * values[values.length - 1] - values[values.length - 2] + residual);
  }
  return values.map((value) => value / scale);
}

export function decodePositiveIntegers(bytes: Buffer): number[] {
  return Array.from(packedIntegers(bytes, 0), (value) => value >>> 0);
}

/** log(1 + value), scaled to 16 bits. */
export function decodeShortLogged(bytes: Buffer): number[] {
  const scale = scaleOf(bytes);
  return Array.from({ length: (bytes.length - 8) >> 1 }, (_, at) => Math.expm1(bytes.readUInt16LE(8 + 2 * at) / scale));
}
