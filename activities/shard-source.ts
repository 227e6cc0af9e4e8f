import type { StageName } from '../core/plan/stages.js';
import { encodeJson } from '../storage/codec.js';
import type { WorkStore } from '../storage/work-store.js';
import { STAGES } from './stages/index.js';
import { type Job, KEYS } from './stages/job.js';
import { getJson } from './stages/stage.js';

/** All that a thread needs to solve one shard. */
export interface ShardTask {
  job: Job;
  stage: StageName;
  range: unknown;
  itemCount: number;
  inputs: Record<string, Uint8Array>;
}

/** Plans one run's stages and loads their shards, from its work store. Both engines work through this. */
export class ShardSource {
  private readonly plans = new Map<StageName, { shardCount: number }>();

  private constructor(
    readonly job: Job,
    private readonly store: WorkStore,
  ) {}

  static async open(store: WorkStore): Promise<ShardSource> {
    return new ShardSource(await getJson<Job>(store, KEYS.job), store);
  }

  /** Needs the kept results of all earlier stages. Stores the plan, and returns the number of shards. */
  async plan(stage: StageName): Promise<number> {
    const plan = await STAGES[stage].plan(this.job, this.store);
    await this.store.put(KEYS.plan(stage), encodeJson(plan));
    this.plans.set(stage, plan);
    return plan.shardCount;
  }

  async load(stage: StageName, shard: number): Promise<ShardTask> {
    const plan = this.plans.get(stage) ?? (await getJson<{ shardCount: number }>(this.store, KEYS.plan(stage)));
    this.plans.set(stage, plan);
    const { range, inputs, itemCount } = STAGES[stage].shardAt(plan, shard);
    const blobs = await Promise.all(inputs.map(async (key) => [key, await this.store.get(key)] as const));
    return { job: this.job, stage, range, itemCount, inputs: Object.fromEntries(blobs) };
  }
}
