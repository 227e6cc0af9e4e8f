import { expect, test } from 'vitest';
import { BlobCache } from '../../../activities/temporal/blob-cache.js';

test('fetches are shared, and the blob unused for longest goes first', async () => {
  const cache = new BlobCache(20);
  let fetched = '';
  const get = (name: string) => cache.get(name, async () => ((fetched += name), new Uint8Array(10)));
  await Promise.all([get('a'), get('a')]);
  for (const name of 'bacab') await get(name);
  expect(fetched).toBe('abcb');
});

test('a failure is not kept', async () => {
  const cache = new BlobCache(20);
  await expect(cache.get('a', () => Promise.reject(new Error('away')))).rejects.toThrow('away');
  expect(await cache.get('a', async () => Uint8Array.of(1))).toEqual(Uint8Array.of(1));
});
