import { inflateSync } from 'node:zlib';
import { FragtreeError, messageOf } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { type SpectrumRecord, TOO_MANY_PEAKS } from '../record.js';
import { decodeLinear, decodePositiveIntegers, decodeShortLogged } from './numpress.js';
import { addPeak } from './peak-lines.js';

function fixedWidth(width: number, read: (view: DataView, at: number) => number): (bytes: Buffer) => number[] {
  return (bytes) => {
    if (bytes.length % width !== 0) throw new FragtreeError(`${bytes.length} bytes are no ${8 * width}-bit numbers`);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values: number[] = [];
    for (let at = 0; at < bytes.length; at += width) values.push(read(view, at));
    return values;
  };
}

const DECODERS = {
  float32: fixedWidth(4, (view, at) => view.getFloat32(at, true)),
  float64: fixedWidth(8, (view, at) => view.getFloat64(at, true)),
  int32: fixedWidth(4, (view, at) => view.getInt32(at, true)),
  int64: fixedWidth(8, (view, at) => Number(view.getBigInt64(at, true))),
  bigEndianFloat32: fixedWidth(4, (view, at) => view.getFloat32(at)),
  bigEndianFloat64: fixedWidth(8, (view, at) => view.getFloat64(at)),
  linear: decodeLinear,
  positiveIntegers: decodePositiveIntegers,
  shortLogged: decodeShortLogged,
};

export type Encoding = keyof typeof DECODERS;

function inflate(bytes: Buffer): Buffer {
  try {
    return inflateSync(bytes, { maxOutputLength: LIMITS.inflatedArray });
  } catch (error) {
    throw new FragtreeError(
      error instanceof RangeError ? `it inflates past ${LIMITS.inflatedArray} bytes` : messageOf(error),
    );
  }
}

/** The numbers in a base64 array. A damaged one gives none, and its record is refused. */
export function decodeArray(record: SpectrumRecord, base64: string, encoding: Encoding, isZlib: boolean): number[] {
  try {
    // Node's decoder passes over foreign characters, which would shift every number after them.
    if (/[^A-Za-z0-9+/=\s]/.test(base64)) throw new FragtreeError('it is not base64');
    const bytes = Buffer.from(base64, 'base64');
    return bytes.length === 0 ? [] : DECODERS[encoding](isZlib ? inflate(bytes) : bytes);
  } catch (error) {
    if (!(error instanceof FragtreeError)) throw error;
    record.refusal ??= `unreadable binary array: ${error.message}`;
    return [];
  }
}

export function addPeakArrays(record: SpectrumRecord, mz: number[], intensity: number[]): void {
  if (mz.length > LIMITS.peaksPerSpectrum) {
    record.refusal = TOO_MANY_PEAKS;
  } else if (mz.length !== intensity.length) {
    record.refusal ??= `unreadable binary array: ${mz.length} m/z values and ${intensity.length} intensities`;
  } else {
    // Baseline correction leaves intensities a little under zero.
    const damaged = mz.filter((value, at) => !addPeak(record, value, Math.max(0, intensity[at]))).length;
    if (damaged > 0)
      record.faults.push({ position: record.position, reason: `damaged peak: ${damaged} are not numbers` });
  }
}
