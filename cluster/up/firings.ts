import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import type { Cluster } from '../connect/cluster.js';
import type { Logger } from '../log.js';
import type { Site } from '../schedules/activities.js';
import { installRuntime } from '../worker/runtime.js';
import { startWorker } from '../worker/worker.js';

const RESTART_AFTER_MS = 2000;

/** A worker cannot finish stopping while Temporal is away, and the rest of the cluster must not wait for that. */
const STOP_WITHIN_MS = 3000;

/** Carries out the schedules' firings in this process until the signal, so they work however many workers there are. */
export async function serveFirings(cluster: Cluster, site: Site, log: Logger, signal: AbortSignal): Promise<void> {
  async function keepWorking(): Promise<void> {
    while (!signal.aborted) {
      try {
        const worker = await startWorker(cluster, { threads: 0, site, graceSeconds: 0, log }, signal);
        await worker.stopped;
      } catch (error) {
        log.warn({ cause: messageOf(error) }, 'the worker for schedules failed, and is started again');
        await sleep(RESTART_AFTER_MS);
      }
    }
  }
  await installRuntime(log, false);
  await Promise.race([
    keepWorking(),
    once(signal, 'abort').then(() => sleep(STOP_WITHIN_MS, undefined, { ref: false })),
  ]);
}
