import { spawnSync } from 'node:child_process';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { withFolderLock } from '../../storage/folder-lock.js';
import { scratch } from '../support/scratch.js';

const work = async () => 'done';

test('a second writer is refused until the first has left', async () => {
  const folder = scratch();
  await withFolderLock(folder, () => expect(withFolderLock(folder, work)).rejects.toThrow(/being written by process/));
  expect(await withFolderLock(folder, work)).toBe('done');
  expect(readdirSync(folder)).toEqual([]);
});

test('of several that find a dead holder, one takes over', async () => {
  const folder = scratch();
  writeFileSync(join(folder, '.lock'), `${spawnSync(process.execPath, ['-v']).pid} ${hostname()}\n`);
  let [inside, most] = [0, 0];
  const hold = async () => {
    most = Math.max(most, ++inside);
    await setTimeout(50);
    inside--;
  };
  await Promise.allSettled([1, 2, 3, 4].map(() => withFolderLock(folder, hold)));
  expect(most).toBe(1);
});

test('a holder on another machine counts until it falls silent', async () => {
  const folder = scratch();
  writeFileSync(join(folder, '.lock'), '12 elsewhere\n');
  await expect(withFolderLock(folder, work)).rejects.toThrow(/process 12 on elsewhere/);
  utimesSync(join(folder, '.lock'), 0, 0);
  expect(await withFolderLock(folder, work)).toBe('done');
});

test.runIf(process.platform === 'linux')('a later process with the holder’s id is not the holder', async () => {
  const folder = scratch();
  writeFileSync(join(folder, '.lock'), `${process.ppid} ${hostname()} -1\n`);
  expect(await withFolderLock(folder, work)).toBe('done');
});
