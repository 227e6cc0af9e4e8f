import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Progress } from '../../pipeline/engine.js';
import { resumeRun } from '../../pipeline/execute.js';
import { openRun } from '../../storage/run-reader.js';
import { resultFiles } from '../support/runs.js';
import { scratch } from '../support/scratch.js';
import { countingEngine, execute, someTrees, TINY, treeFile } from './setup.js';

const input = treeFile(someTrees(12));
const TILES = (12 * 13) / 2;

async function interrupted(when: (progress: Progress) => boolean) {
  const output = scratch();
  const stop = new AbortController();
  const onProgress = (progress: Progress) => {
    if (!when(progress)) return;
    stop.abort(new Error('stopped'));
    if (progress.stage === 'writing') stop.signal.throwIfAborted();
  };
  const options = { output, shardSeconds: TINY, onProgress, signal: stop.signal };
  await expect(execute('align', input, options)).rejects.toThrow('stopped');
  return output;
}

test('an interrupted run shows no results, and goes on where it stopped', async () => {
  const output = await interrupted(({ stage, done }) => stage === 'tiles' && done >= 50);
  expect(readdirSync(output).sort()).toEqual(['.work', 'run.json']);
  await expect(openRun(output)).rejects.toThrow(/not complete/);

  const { solved, engine } = countingEngine();
  await execute('align', input, { output }, engine);
  expect(solved.trees).toBeUndefined();
  expect(solved.tiles).toBeLessThanOrEqual(TILES - 50);
  expect(resultFiles(output)).toEqual(resultFiles((await execute('align', input)).output));
});

test('a run that was stopped while its files moved into place needs no shard again', async () => {
  const output = await interrupted(({ stage }) => stage === 'writing');
  renameSync(join(output, '.work/results/scores.npy'), join(output, 'scores.npy'));
  const { solved, engine } = countingEngine();
  await resumeRun(output, engine);
  expect(solved).toEqual({});
  expect(resultFiles(output)).toEqual(resultFiles((await execute('align', input)).output));
});

test('a folder with another run is refused untouched, unless told to overwrite', async () => {
  const { output, manifest } = await execute('align', input);
  writeFileSync(join(output, 'notes.txt'), 'mine');
  const before = resultFiles(output);

  expect((await execute('align', input, { output })).manifest).toEqual(manifest);
  await expect(execute('align', input, { output, neighbors: 2 })).rejects.toThrow(/other settings \(neighbors: 10\)/);
  await expect(execute('align', treeFile(someTrees(3)), { output })).rejects.toThrow(/of other input/);
  expect(resultFiles(output)).toEqual(before);

  await execute('align', input, { output, neighborsOnly: true, overwrite: true });
  expect(readdirSync(output)).not.toContain('scores.npy');
  expect(readFileSync(join(output, 'notes.txt'), 'utf8')).toBe('mine');
});

test('somebody else’s file with one of our names is not replaced', async () => {
  const output = scratch();
  writeFileSync(join(output, 'compounds.tsv'), 'mine');
  await expect(execute('align', input, { output })).rejects.toThrow(/already holds a file compounds.tsv/);
});

test('a run folder of a later format is refused with advice', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'run.json'), '{"formatVersion": 2}');
  await expect(openRun(folder)).rejects.toThrow(/format version 2. Update fragtree/);
});
