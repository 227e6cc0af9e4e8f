import type { Command } from 'commander';
import { onCluster } from './on-cluster.js';
import { CONNECTION_HELP } from './service-options.js';

export function register(program: Command): void {
  program
    .command('cancel')
    .description('end a run on a cluster, and delete all that it has in NATS')
    .argument('<run>', 'its id, as "fragtree status" shows it, or its folder')
    .addHelpText('after', CONNECTION_HELP)
    .action(async (name: string) => {
      const [{ cancelRun }, { runIdOf }] = await Promise.all([
        import('../cluster/cancel.js'),
        import('../cluster/run-name.js'),
      ]);
      const runId = await runIdOf(name);
      console.log(await onCluster((cluster) => cancelRun(cluster, runId)));
    });
}
