// What a cluster on this machine costs beyond the local engine. It reads CPU times from /proc, so it needs Linux.
//   npm run bench -- cluster [INPUT [OPTION...]]   a run on both engines, with the same threads (default: the library)
//   npm run bench -- cluster shards [COUNT]        a run of at least COUNT tiny shards (default: 20,000)
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { referenceTreesPath } from '../support/reference-trees.js';
import { resultFiles } from '../support/runs.js';
import { startCluster } from '../support/servers.js';
import { sharedPath } from '../support/shared.js';

const TICKS_PER_SECOND = 100;
const threads = availableParallelism();
const folder = mkdtempSync(join(tmpdir(), 'fragtree-bench-'));
const cluster = await startCluster(folder);

/** Of a process itself, or of its children that have ended. */
function cpuSeconds(pid: number | undefined, of: 'itself' | 'children' = 'itself') {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').map(Number);
  return (of === 'itself' ? fields[11] + fields[12] : fields[13] + fields[14]) / TICKS_PER_SECOND;
}

function peakMegabytes(pid: number | undefined) {
  return Math.round(Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024);
}

async function measure(args: string[], others: Record<string, number | undefined> = {}) {
  const read = () => [cpuSeconds(process.pid, 'children'), ...Object.values(others).map((pid) => cpuSeconds(pid))];
  const [before, started] = [read(), performance.now()];
  const command = cluster.start(args);
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, peakMegabytes(command.child.pid))), 250);
  command.child.once('exit', () => clearInterval(watch));
  const { code, stderr } = await command.done;
  if (code !== 0) throw new Error(stderr);
  const cpu = read().map((after, i) => after - before[i]);
  const peaks = [peak, ...Object.values(others).map(peakMegabytes)];
  return {
    wall: (performance.now() - started) / 1000,
    cpu: cpu.reduce((a, b) => a + b),
    parts: ['command', ...Object.keys(others)].map((name, i) => ({ name, cpu: cpu[i], megabytes: peaks[i] })),
  };
}

function tinyShards(count: number) {
  const trees = Math.ceil(Math.sqrt(2 * count));
  const lines = readFileSync(referenceTreesPath('library-1000'), 'utf8').split('\n').slice(0, trees);
  writeFileSync(join(folder, 'trees.jsonl'), lines.join('\n'));
  return { common: ['align', join(folder, 'trees.jsonl')], onCluster: ['--shard-seconds', '1e-12'] };
}

async function describeHistories() {
  const all = [];
  for await (const workflow of cluster.link.temporal.workflow.list()) all.push(workflow);
  for (const type of ['runWorkflow', 'batchWorkflow']) {
    const histories = all.filter((workflow) => workflow.type === type);
    const events = Math.max(...histories.map(({ historyLength }) => historyLength));
    const bytes = Math.max(...histories.map(({ historySize = 0 }) => historySize));
    console.log(
      `${type}: ${histories.length} histories, of at most ${events} events and ${Math.round(bytes / 1000)} kB`,
    );
  }
}

try {
  const [first = sharedPath('data/library.mgf.gz'), ...rest] = process.argv.slice(2);
  const { common, onCluster } =
    first === 'shards' ? tinyShards(Number(rest[0] ?? 20_000)) : { common: ['run', first, ...rest], onCluster: [] };
  const [localFolder, clusterFolder] = [join(folder, 'local'), join(folder, 'cluster')];
  const worker = await cluster.worker({ threads });
  const local = await measure([...common, '--threads', String(threads), '-o', localFolder]);
  const servers = { worker: worker.child.pid, temporal: cluster.temporal.child.pid, nats: cluster.nats.child.pid };
  const remote = await measure([...common, ...onCluster, '--cluster', '-o', clusterFolder], servers);
  deepStrictEqual(resultFiles(clusterFolder), resultFiles(localFolder));

  const { shards, retries } = (await cluster.status()).runs[0].tally;
  console.log(`${shards} shards on ${threads} threads, ${retries} retries; the same bytes on both engines`);
  for (const what of ['wall', 'cpu'] as const) {
    console.log(
      `${what}: local ${local[what].toFixed(1)} s, cluster ${remote[what].toFixed(1)} s, ${(remote[what] / local[what]).toFixed(2)}×`,
    );
  }
  console.table(
    remote.parts.map(({ name, cpu, megabytes }) => ({
      process: name === 'command' ? 'collector' : name,
      'CPU s': Number(cpu.toFixed(1)),
      'CPU ms a shard': Number(((1000 * cpu) / shards).toFixed(2)),
      'peak MB': megabytes,
    })),
  );
  await describeHistories();
} finally {
  await cluster.stop();
  rmSync(folder, { recursive: true, force: true });
}
