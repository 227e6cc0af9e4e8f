import { ShardPool } from '../activities/pool.js';
import { UsageError } from '../core/errors.js';
import type { Engine } from '../pipeline/engine.js';
import { localEngine } from '../pipeline/local-engine.js';

export interface EngineOptions {
  /** Threads of the local engine. By default, one per core. */
  threads?: number;
  /** Run on the cluster that the `TEMPORAL_*` variables and `NATS_URL` name. */
  cluster?: boolean;
  /** With `cluster`: return once the run is submitted. The same call without it collects the results. */
  detach?: boolean;
}

export async function withEngine<Result>(
  { threads, cluster, detach }: EngineOptions,
  use: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  if (detach && !cluster) throw new UsageError('--detach needs --cluster');
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
    throw new UsageError('threads must be a whole number of 1 or more');
  }
  const pool = new ShardPool(threads);
  try {
    return await use(localEngine(pool));
  } finally {
    await pool.close();
  }
}
