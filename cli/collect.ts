import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FragtreeError } from '../core/errors.js';
import { watch } from './compute.js';
import { onCluster } from './on-cluster.js';
import { CONNECTION_HELP } from './service-options.js';

async function folderOf(name: string): Promise<string> {
  if (existsSync(name)) return name;
  const { clusterStatus } = await import('../cluster/status.js');
  const [run] = /^\w+$/.test(name) ? (await onCluster((cluster) => clusterStatus(cluster, name))).runs : [];
  if (!run) throw new FragtreeError(`${name} is neither a run folder nor the id of a run on this cluster`);
  if (existsSync(run.directory)) return run.directory;
  throw new FragtreeError(
    `collecting needs the run's folder, ${run.directory} on ${run.host ?? 'another machine'}. A copy of it will do.`,
  );
}

export function register(program: Command): void {
  program
    .command('collect')
    .description('wait for a detached or interrupted run on a cluster, and write its results')
    .argument('<run>', 'its folder, or its id')
    .addHelpText('after', CONNECTION_HELP)
    .action(async (name: string) => {
      const directory = await folderOf(name);
      const { collect } = await import('../api/commands.js');
      await watch(directory, (observer) => collect(directory, observer));
    });
}
