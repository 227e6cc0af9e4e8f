import { withCluster } from '../connect/cluster.js';
import { createLogger } from '../log.js';
import { serveProbes } from '../probes.js';
import { allowedFolders } from '../schedules/folders.js';
import { runAsService } from '../service.js';
import { installRuntime } from './runtime.js';
import { startWorker } from './worker.js';

/** After the grace, for handing the cancelled shards back. */
const WIND_DOWN_SECONDS = 5;

export interface WorkerCommand {
  threads: number;
  allowFolder: string[];
  site: string;
  graceSeconds: number;
  host: string;
  metricsPort?: number;
  logLevel: string;
  threadFile?: string;
}

/** A worker process, from start to stop. */
export async function runWorker(command: WorkerCommand): Promise<void> {
  const { allowFolder, host, metricsPort, graceSeconds } = command;
  const log = createLogger('worker', command.logLevel);
  const site = allowFolder.length > 0 ? { name: command.site, folders: await allowedFolders(allowFolder) } : undefined;
  await runAsService(log, graceSeconds + WIND_DOWN_SECONDS, (signal) =>
    withCluster(async (cluster) => {
      const sdkMetrics = await installRuntime(log, metricsPort !== undefined);
      let worker: Awaited<ReturnType<typeof startWorker>> | undefined;
      const stopServing =
        metricsPort !== undefined &&
        (await serveProbes(host, metricsPort, {
          metrics: async () => `${(await worker?.metrics()) ?? ''}\n${await sdkMetrics()}`,
          obstacle: async () => (worker ? worker.obstacle() : 'starting'),
        }));
      try {
        worker = await startWorker(cluster, { ...command, site, log }, signal);
        await worker.stopped;
      } finally {
        if (stopServing) stopServing();
      }
    }),
  );
}
