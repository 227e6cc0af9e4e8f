import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { z } from 'zod';
import { UsageError } from '../core/errors.js';
import { DEFAULT_SITE } from '../workflows/contracts/names.js';
import { addOptions } from './options.js';
import { addAllowFolder, CONNECTION_HELP, serviceOptions, siteName } from './service-options.js';

const workerOptions = z.object({
  threads: z
    .int()
    .min(0)
    .max(1024)
    .optional()
    .describe('threads for solving; 0 for schedules alone (default: one per core)'),
  graceSeconds: z.number().min(0).default(20).describe('how long shards in hand may go on after SIGTERM'),
  ...serviceOptions.shape,
  site: siteName
    .default(DEFAULT_SITE)
    .describe('with --allow-folder: take the schedules that were created with this --site'),
});

export function register(program: Command): void {
  const command = program.command('worker').description('join a cluster and solve its shards, until stopped');
  addOptions(command, 'Options:', workerOptions);
  addAllowFolder(command, "also carry out schedules' firings, reading and writing only in this folder; repeatable")
    .addHelpText('after', CONNECTION_HELP)
    .action(async ({ allowFolder = [], ...given }: { allowFolder?: string[] }) => {
      const { threads = availableParallelism(), ...options } = workerOptions.parse(given);
      if (threads === 0 && allowFolder.length === 0)
        throw new UsageError('with --threads 0, a worker needs --allow-folder to have any work');
      const { runWorker } = await import('../cluster/worker/main.js');
      await runWorker({ ...options, threads, allowFolder });
    });
}
