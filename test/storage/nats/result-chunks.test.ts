import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksOf, ResultAssembler } from '../../../storage/nats/result-chunks.js';

const chunks = (bytes: Uint8Array, shard = 0) => chunksOf({ program: 'p', stage: 'tiles', shard, bytes }, 4);

test('results come together from chunks in any order, repeated, and from attempts that differ', () => {
  const traffic = fc.array(fc.uint8Array({ maxLength: 20 }), { minLength: 1, maxLength: 4 }).chain((results) => {
    const twice = [...results, ...results].flatMap((bytes) => chunks(bytes));
    return fc.tuple(fc.constant(results), fc.shuffledSubarray(twice, { minLength: twice.length }));
  });
  const texts = (results: Uint8Array[]) => new Set(results.map((bytes) => bytes.join()));
  fc.assert(
    fc.property(traffic, ([results, arriving]) => {
      const assembler = new ResultAssembler();
      expect(texts(arriving.flatMap((chunk) => assembler.add(chunk) ?? []))).toEqual(texts(results));
    }),
  );
});

test('a changed byte is noticed', () => {
  const [chunk] = chunks(Uint8Array.of(1, 2));
  expect(() => new ResultAssembler().add({ ...chunk, bytes: Uint8Array.of(1, 3) })).toThrow('digest');
});

test('the oldest unfinished result is dropped to bound the memory', () => {
  const assembler = new ResultAssembler(8);
  const results = [0, 1, 2].map((shard) => chunks(new Uint8Array(8), shard));
  for (const [head] of results) assembler.add(head);
  expect(results.reverse().map(([, tail]) => assembler.add(tail)?.length)).toEqual([8, 8, undefined]);
});
