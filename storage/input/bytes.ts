import { open } from 'node:fs/promises';
import { messageOf } from '../../core/errors.js';

/** Few system calls, and yet pieces whose text is small enough to die young in V8's heap. */
const READ_BYTES = 1 << 20;
const PIECE_BYTES = 1 << 16;

/** A file's bytes. One buffer serves all pieces, so each is valid only until the next is asked for. */
export async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const buffer = Buffer.allocUnsafe(Math.min(size || READ_BYTES, READ_BYTES)); // a pipe has no size
    for (let length; (length = (await file.read(buffer, 0, buffer.length)).bytesRead) > 0;) {
      for (let at = 0; at < length; at += PIECE_BYTES) yield buffer.subarray(at, Math.min(at + PIECE_BYTES, length));
    }
  } finally {
    await file.close();
  }
}

/** Says in plain words why a path could not be read. */
export function describeFileError(error: unknown): string {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  const known = { ENOENT: 'no such file or folder', EACCES: 'permission denied', EISDIR: 'it is a folder' };
  return known[code as keyof typeof known] ?? messageOf(error);
}
