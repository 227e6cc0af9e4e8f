import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HEAD_LENGTH } from '../../../core/formats/detect.js';
import { LIMITS } from '../../../core/formats/limits.js';
import { block, notes, read } from '../../support/reading.js';
import { SPECTRUM_SAMPLES, TREE_SAMPLES } from '../../support/samples.js';

const SAMPLES = Object.entries({ ...SPECTRUM_SAMPLES, ...TREE_SAMPLES });

const insertion = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constantFrom(
    ...'\n\n"\\{}[]<>&=:;,.-0 ',
    '1e999',
    '1e-320',
    '99999999999',
    'NaN',
    'null',
    '__proto__',
    'constructor',
  ),
);
const mutation = fc.record({ at: fc.nat(), length: fc.nat(30), insertion, copyFrom: fc.option(fc.nat(), { freq: 2 }) });
const mutations = fc.array(mutation, { minLength: 1, maxLength: 5 });

function mutate(text: string, { at, length, insertion, copyFrom }) {
  const start = at % (text.length + 1);
  const added = copyFrom === null ? insertion : text.slice(copyFrom % (text.length + 1)).slice(0, 60);
  return text.slice(0, start) + added + text.slice(start + (length > 20 ? 0 : length));
}

describe.each(SAMPLES)('mutated %s', (_, sample) => {
  test('is read, skipped or refused, and what is read is sound', () => {
    fc.assert(
      fc.property(mutations, (changes) => {
        const { compounds, trees, skipped, recordCount, usedCount } = read(changes.reduce(mutate, sample.repeat(2)));
        const spectra = compounds.flatMap(({ ms2 }) => ms2);
        const ids = [...compounds, ...trees].map(({ id }) => id);
        expect(ids.length + skipped.length).toBeGreaterThan(0);
        expect(usedCount).toBeGreaterThanOrEqual(spectra.length + trees.length);
        expect(skipped.length).toBeGreaterThanOrEqual(recordCount - usedCount);
        expect(new Set(ids).size).toBe(ids.length);
        const positive = [
          ...[...compounds, ...trees].map(({ precursorMz }) => precursorMz),
          ...spectra.flatMap(({ mz, intensity }) => [...mz, ...intensity]),
        ];
        expect(positive.filter((value) => !(value > 0 && value < Infinity))).toEqual([]);
        for (const { mz } of spectra) expect(mz).toEqual(mz.toSorted((a, b) => a - b));
        for (const { tree } of trees)
          expect(tree.losses.every((loss, i) => loss.target === i + 1 && loss.source <= i)).toBe(true);
      }),
      { numRuns: 300 },
    );
  });

  test('gives the same result in pieces of any length', () => {
    const head = `${sample}${' '.repeat(HEAD_LENGTH)}\n`;
    fc.assert(
      fc.property(mutations, fc.integer({ min: 1, max: 40 }), (changes, pieceLength) => {
        const text = head + changes.reduce(mutate, sample.repeat(2));
        expect(read(text, { pieceLength })).toEqual(read(text));
      }),
      { numRuns: 15 },
    );
  });
});

test('an overlong line is left out, and reading goes on', () => {
  const text = block({ NAME: 'x'.repeat(3 * LIMITS.lineLength) }) + block();
  const { compounds, skipped } = read(text, { pieceLength: 65_536 });
  expect(compounds).toHaveLength(2);
  expect(notes(skipped)).toEqual(['line 4: over a limit: a line of more than 1000000 characters']);
});

test.each([
  ['JSON nesting', `{"a":${'['.repeat(1000)}`, 'over a limit: nested deeper than 100'],
  ['XML nesting', `<mzML>${'<a>'.repeat(1000)}`, 'over a limit: nested deeper than 100'],
  ['XML errors', `<mzML>${'\0'.repeat(5000)}`, 'damaged XML: more than 1000 errors'],
  ['peaks', block({}, '1 1\n'.repeat(LIMITS.peaksPerSpectrum + 1)), 'over a limit: more than 2000000 peaks'],
  ['damaged lines', block({}, '1x\n'.repeat(1000)), 'damaged record: more than 20 unreadable lines'],
])('the limit on %s', (_, text, reason) => {
  expect(read(text).skipped).toMatchObject([{ reason }]);
});
