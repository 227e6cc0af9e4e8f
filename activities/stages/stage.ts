import type { Admit } from '../../core/plan/admit.js';
import { decodeJson } from '../../storage/codec.js';
import type { WorkStore } from '../../storage/work-store.js';
import type { Job } from './job.js';

export interface Shard<Range = unknown> {
  /** Which part of the inputs to work on. */
  range: Range;
  /** The keys of the blobs that solving reads. */
  inputs: string[];
  /** How many items `Admit` may be asked about. */
  itemCount: number;
}

export interface SolveContext {
  job: Job;
  /** One of the shard's inputs, decoded. It may be shared with other shards, so it must not be changed. */
  read: <Value>(key: string) => Value;
  admit: Admit;
}

/** One step of a run. Every function here is deterministic, so any of them may be repeated, anywhere. */
export interface Stage<Plan extends { shardCount: number } = { shardCount: number }, Range = unknown> {
  /** Reads the earlier stages' results, and may store what its shards need. The plan is JSON. */
  plan(job: Job, store: WorkStore): Promise<Plan>;
  shardAt(plan: Plan, index: number): Shard<Range>;
  /** Runs on a thread. It loads the science that it needs only then, which keeps the other stages' start quick. */
  solve(range: Range, context: SolveContext): Promise<Uint8Array>;
}

export interface ListedPlan<Range> {
  shardCount: number;
  ranges: Range[];
}

export function listedPlan<Range>(ranges: Range[]): ListedPlan<Range> {
  return { shardCount: ranges.length, ranges };
}

export async function getJson<Value>(store: WorkStore, key: string): Promise<Value> {
  return decodeJson<Value>(await store.get(key));
}
