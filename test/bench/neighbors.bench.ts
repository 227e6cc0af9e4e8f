// Neighbours alone against the dense matrix, as whole `fragtree align` processes on one thread:
// `npm run bench -- neighbors [TREES]`. Without a file it takes the trees of the whole library.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI } from '../support/cli.js';
import { treesPath } from './similarity-data.js';

const trees = process.argv[2] ?? (await treesPath('library'));
const folder = mkdtempSync(join(tmpdir(), 'fragtree-'));
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())));`;

function align(name: string, ...options: string[]) {
  const args = ['--import', REPORT_USAGE, CLI, 'align', trees, '--threads', '1', '-o', join(folder, name), ...options];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)$/m.exec(stderr)[1]);
  const seconds = (userCPUTime + systemCPUTime) / 1e6;
  console.log(`${name.padEnd(16)}${seconds.toFixed(1).padStart(7)} CPU s  ${Math.round(maxRSS / 1024)} MB`);
  return { seconds, neighbors: readFileSync(join(folder, name, 'neighbors.tsv')) };
}

try {
  const pruned = align('neighbors-only', '--neighbors-only');
  const dense = align('dense');
  const same = pruned.neighbors.equals(dense.neighbors);
  console.log(
    `${(pruned.seconds / dense.seconds).toFixed(2)} of the dense CPU; neighbors.tsv is ${same ? 'the same' : 'DIFFERENT'}`,
  );
  if (!same) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
