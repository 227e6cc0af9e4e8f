// What the submitter puts into the work store, and every stage reads.
import type { Labels, Measurement } from '../../core/compound.js';
import type { StageName } from '../../core/plan/stages.js';
import type { Settings } from '../../core/settings.js';
import type { Outcome } from '../../core/trees/tree.js';
import type { AnnotationRow } from '../../storage/tables.js';

export const KEYS = {
  job: 'job',
  model: 'model',
  costs: 'costs',
  block: (block: number) => `compounds/${block}`,
  plan: (stage: StageName) => `plan/${stage}`,
};

export interface Job {
  runId: string;
  /** See `programDigest`. Only the same program may work on the job. */
  program: string;
  stages: StageName[];
  settings: Settings;
  /** Whether the neighbours are sought in a library, rather than among the compounds themselves. */
  search: boolean;
  entryCount: number;
  blockCount: number;
  /** The estimated CPU time that a shard should take. It never changes a result. */
  shardSeconds: number;
}

/**
 * Which pairs an entry takes part in.
 * - `fresh`: all of its pairs are to be computed.
 * - `known`: a reused run has its pairs with the other reused entries, and its neighbours among them.
 * - `stale`: likewise, but one of those neighbours is gone, so they must be sought anew.
 * - `library`, `decoy`: searched against, and not reported.
 */
export type Role = 'fresh' | 'known' | 'stale' | 'library' | 'decoy';

/** How a compound differs from the one of the same id in a reused run. */
export type Change = 'added' | 'changed' | 'unchanged';

/** One compound on its way through the stages. It enters with a measurement, or with an outcome already. */
export interface Entry {
  labels: Labels;
  precursorMz: number;
  key: string;
  role: Role;
  change?: Change;
  /** Its place when all entries are sorted by id. Neighbours go by this number, which also breaks their ties. */
  idRank: number;
  measurement?: Measurement;
  outcome?: Outcome;
  /** From a reused run. */
  annotations?: AnnotationRow[];
}

export type SolvedEntry = Omit<Entry, 'measurement'> & { outcome: Outcome };

/** The keys of all that the submitter stores. */
export function inputKeys(job: Job): string[] {
  return [KEYS.job, KEYS.model, KEYS.costs, ...Array.from({ length: job.blockCount }, (_, block) => KEYS.block(block))];
}

export const CRASHED = 'the computation crashed, each time it was tried';
