import { expect, test } from 'vitest';
import { loadPreparation, storePreparation } from '../../pipeline/preparation.js';
import { folderStore } from '../../storage/folder-store.js';
import { scratch } from '../support/scratch.js';

const notices = (length: number) =>
  Array.from({ length }, (_, i) => ({ file: 'f', position: `line ${i}`, id: '', reason: 'r' }));

test.each([
  [0, 0],
  [40_001, 3],
  [1, 20_000],
])('%i skipped records and %i warnings come back whole and in order', async (skipped, warnings) => {
  const store = folderStore(scratch());
  const preparation = {
    skipped: notices(skipped),
    warnings: notices(warnings),
    reused: { directory: 'd', runId: '1' },
  };
  await storePreparation(store, preparation);
  expect(await loadPreparation(store)).toEqual(preparation);
});
