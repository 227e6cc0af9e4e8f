import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MatrixFile } from '../../storage/matrix-file.js';
import { scratch } from '../support/scratch.js';

const folder = scratch();

test('scattered tiles end up in the order of a plain double loop, behind a NumPy header', () => {
  let files = 0;
  fc.assert(
    fc.property(fc.array(fc.nat(2), { maxLength: 12 }), (bandOf) => {
      const path = join(folder, `${files++}.npy`);
      const all = bandOf.map((_, index) => index);
      const bands = [0, 1, 2].map((band) => all.filter((index) => bandOf[index] === band));
      const matrix = MatrixFile.openForWriting(path, all.length);
      for (const rows of bands) {
        for (const columns of bands) {
          matrix.writeTile(rows, columns, Float32Array.from(rows.flatMap((a) => columns.map((b) => 100 * a + b))));
        }
      }
      if (all.length > 3) expect([matrix.get(1, 3), matrix.get(3, 1)]).toEqual([103, 103]);
      matrix.close();

      const wanted = all.flatMap((a) => all.slice(a + 1).map((b) => 100 * a + b));
      const bytes = readFileSync(path);
      const dataStart = 10 + bytes.readUInt16LE(8);
      expect(bytes.toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
      expect(bytes.toString('latin1', 10, dataStart)).toContain(`'shape': (${wanted.length},)`);
      expect([...new Float32Array(Uint8Array.from(bytes.subarray(dataStart)).buffer)]).toEqual(wanted);
    }),
  );
});

test('cells beyond 4 GB are reached by offset', () => {
  const matrix = MatrixFile.openForWriting(join(folder, 'sparse.npy'), 50_000);
  matrix.writeRow(49_998, 49_999, Float32Array.of(7.5));
  expect([matrix.get(49_999, 49_998), matrix.get(49_997, 49_999)]).toEqual([7.5, 0]);
  matrix.close();
});

test('a file that was cut short is refused', () => {
  const path = join(folder, 'short.npy');
  MatrixFile.openForWriting(path, 10).close();
  truncateSync(path, 200);
  expect(() => MatrixFile.open(path, 10)).toThrow(/short.npy is damaged/);
});
