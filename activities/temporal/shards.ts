import { Context } from '@temporalio/activity';
import type { NatsConnection } from 'nats';
import { resultKey, STAGE_ROUTES } from '../../core/plan/stages.js';
import type { Obstacle } from '../../storage/nats/patience.js';
import { publishResult } from '../../storage/nats/result-stream.js';
import { checked } from '../../workflows/contracts/checked.js';
import { type ShardActivities, type ShardRef, shardRef, type Tally } from '../../workflows/contracts/run.js';
import { addTallies } from '../../workflows/contracts/tally.js';
import { attempt } from './attempt.js';
import type { OpenRuns } from './open-runs.js';
import { causeOfRetry } from './retry-cause.js';
import type { Solver } from './solver.js';

/** For a worker's logs, metrics and answer to a roll call. */
export interface ShardObserver {
  /** Wraps the whole of an attempt. */
  during: (shard: ShardRef, work: () => Promise<Tally>) => Promise<Tally>;
  published: (bytes: number) => void;
  waiting: (obstacle: Obstacle) => void;
}

export interface ShardServices {
  workerId: string;
  nats: NatsConnection;
  runs: OpenRuns;
  solver: Solver;
  observer: ShardObserver;
}

export function shardActivities({ workerId, nats, runs, solver, observer }: ShardServices): ShardActivities {
  async function solve({ run, stage, shard }: ShardRef, signal: AbortSignal): Promise<Tally> {
    const retries = Context.current().info.attempt - 1;
    const note = { stage, shard, worker: workerId };
    const incidents: Tally['incidents'] = [];
    if (retries > 0)
      incidents.push({ ...note, kind: 'retry', cause: await causeOfRetry(), at: new Date().toISOString() });

    const { source, bucket } = await runs.get(run.runId);
    const task = await source.load(stage, shard);
    const { bytes, crashes, seconds } = await solver.solve(task);
    for (const { item, cause } of crashes) {
      incidents.push({
        ...note,
        kind: 'crash',
        cause: `item ${item}: ${cause}`.slice(0, 300),
        at: new Date().toISOString(),
      });
    }

    const { kept, collected } = STAGE_ROUTES[stage];
    if (kept) await bucket.put(resultKey(stage, shard), bytes);
    if (collected) {
      await publishResult(
        nats,
        run,
        { program: run.program, stage, shard, bytes },
        { signal, onWait: observer.waiting },
      );
      observer.published(bytes.length);
    }
    const slowest = [{ ...note, seconds, items: task.itemCount }];
    return addTallies({ shards: 1, seconds, retries, crashedItems: crashes.length, slowest, incidents });
  }

  return {
    async solveShard(input) {
      const shard = checked(shardRef, input);
      return observer.during(shard, () => attempt((signal) => solve(shard, signal)));
    },
  };
}
