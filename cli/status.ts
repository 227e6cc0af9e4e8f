import type { Command } from 'commander';
import { FragtreeError } from '../core/errors.js';
import { onCluster } from './on-cluster.js';
import { CONNECTION_HELP } from './service-options.js';
import { statusText } from './status-text.js';

export function register(program: Command): void {
  program
    .command('status')
    .description("show a cluster's runs, workers, backlog and schedules")
    .argument('[run]', 'only this run: its id or its folder')
    .option('--json', 'print one JSON object')
    .addHelpText('after', CONNECTION_HELP)
    .action(async (name: string | undefined, { json }: { json?: boolean }) => {
      const [{ clusterStatus }, { runIdOf }] = await Promise.all([
        import('../cluster/status.js'),
        import('../cluster/run-name.js'),
      ]);
      const runId = name === undefined ? undefined : await runIdOf(name);
      const status = await onCluster((cluster) => clusterStatus(cluster, runId));
      if (name !== undefined && status.runs.length === 0)
        throw new FragtreeError(`this cluster has no run ${JSON.stringify(name)}`);
      console.log(json ? JSON.stringify(status) : statusText(status, name !== undefined));
    });
}
