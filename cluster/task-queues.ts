import type { Client } from '@temporalio/client';
import { millisecondsOf } from './workflow-state.js';

const ACTIVITY_QUEUE = 2;

/** A worker with a free slot asks for work once a minute. */
const POLLED_WITHIN_MS = 70_000;

export async function describeQueue(
  temporal: Client,
  name: string,
): Promise<{ queued: number; oldestSeconds: number; polled: boolean }> {
  const { stats, pollers } = await temporal.workflowService.describeTaskQueue({
    namespace: temporal.options.namespace,
    taskQueue: { name },
    taskQueueType: ACTIVITY_QUEUE,
    reportStats: true,
  });
  return {
    queued: Number(stats?.approximateBacklogCount ?? 0),
    oldestSeconds: millisecondsOf(stats?.approximateBacklogAge) / 1000,
    polled: pollers.some(({ lastAccessTime }) => Date.now() - millisecondsOf(lastAccessTime) < POLLED_WITHIN_MS),
  };
}
