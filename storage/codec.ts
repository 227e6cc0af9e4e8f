import { createHash } from 'node:crypto';

export function encodeJson(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

/** For blobs that this very program version wrote; nothing is validated. */
export function decodeJson<Value>(bytes: Uint8Array): Value {
  return JSON.parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString()) as Value;
}

/** A JSON header and some float arrays in one blob: the JSON's length, the JSON, the floats. */
export function pack(header: unknown, arrays: Float32Array[]): Uint8Array {
  const json = encodeJson([header, arrays.map((array) => array.length)]);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, ...arrays.map(bytesOf)]);
}

export function unpack<Header>(bytes: Uint8Array): { header: Header; arrays: Float32Array[] } {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const [header, lengths] = decodeJson<[Header, number[]]>(bytes.subarray(4, offset));
  if (offset + 4 * lengths.reduce((a, b) => a + b, 0) !== bytes.length) throw new Error('a stored blob is cut short');
  const arrays = lengths.map((length) => {
    const array = new Float32Array(length);
    bytesOf(array).set(bytes.subarray(offset, (offset += array.byteLength)));
    return array;
  });
  return { header, arrays };
}

export function bytesOf(array: Float32Array): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** 128 bits of the SHA-256 of a value's JSON. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}
