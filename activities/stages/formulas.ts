// The two stages that find formulas and trees: `candidates` for the ranges of heavy compounds, then `trees` for all.
import { resultKey } from '../../core/plan/stages.js';
import { type BlockCosts, type CandidateShard, planTreeShards, type TreeShard } from '../../core/plan/tree-shards.js';
import type { FormulaFinder, Ranking } from '../../core/trees/finder.js';
import type { TreeModel } from '../../core/trees/model.js';
import type { Outcome } from '../../core/trees/tree.js';
import { encodeJson } from '../../storage/codec.js';
import type { WorkStore } from '../../storage/work-store.js';
import { CRASHED, type Entry, type Job, KEYS, type SolvedEntry } from './job.js';
import { getJson, type ListedPlan, listedPlan, type SolveContext, type Stage } from './stage.js';

let latest: { runId: string; finder: FormulaFinder } | undefined;

async function finderFor({ job, read }: SolveContext): Promise<FormulaFinder> {
  if (latest?.runId !== job.runId) {
    const { createFormulaFinder } = await import('../../core/trees/finder.js');
    latest = { runId: job.runId, finder: await createFormulaFinder(job.settings, read<TreeModel>(KEYS.model)) };
  }
  return latest.finder;
}

async function planBoth(job: Job, store: WorkStore): Promise<ReturnType<typeof planTreeShards>> {
  return planTreeShards(await getJson<BlockCosts[]>(store, KEYS.costs), job.shardSeconds);
}

export const candidatesStage: Stage<ListedPlan<CandidateShard>, CandidateShard> = {
  plan: async (job, store) => listedPlan((await planBoth(job, store)).candidates),

  shardAt({ ranges }, index) {
    const range = ranges[index];
    return { range, inputs: [KEYS.model, KEYS.block(range.block)], itemCount: 1 };
  },

  async solve({ block, compound, index, count }, context) {
    const { measurement } = context.read<Entry[]>(KEYS.block(block))[compound];
    const finder = await finderFor(context);
    if (!measurement || !context.admit(0)) return encodeJson(null);
    return encodeJson(finder.rank(measurement, { index, count }));
  },
};

const rankingKeys = (range: TreeShard): string[] =>
  range.candidateShards.map((shard) => resultKey('candidates', shard));

export const treesStage: Stage<ListedPlan<TreeShard>, TreeShard> = {
  plan: async (job, store) => listedPlan((await planBoth(job, store)).trees),

  shardAt({ ranges }, index) {
    const range = ranges[index];
    const inputs = [KEYS.model, KEYS.block(range.block), ...rankingKeys(range)];
    return { range, inputs, itemCount: range.to - range.from };
  },

  async solve(range, context) {
    const rankings = rankingKeys(range).map((key) => context.read<Ranking | null>(key));

    async function outcomeOf({ labels, measurement, outcome }: Entry, item: number): Promise<Outcome> {
      if (outcome) return outcome;
      const finder = await finderFor(context);
      if (!measurement || !rankings.every((ranking) => ranking !== null) || !context.admit(item)) {
        return { skipped: CRASHED };
      }
      return finder.identify({ ...measurement, id: labels.id }, rankings.length > 0 ? rankings : undefined);
    }

    const solved: Entry[] = [];
    for (const entry of context.read<Entry[]>(KEYS.block(range.block)).slice(range.from, range.to)) {
      solved.push({ ...entry, measurement: undefined, outcome: await outcomeOf(entry, solved.length) });
    }
    return encodeJson(solved);
  },
};

/** The results of the trees stage, shard by shard, which is input order. */
export async function* solvedShards(store: WorkStore, shardCount?: number): AsyncGenerator<SolvedEntry[]> {
  const count = shardCount ?? (await getJson<ListedPlan<TreeShard>>(store, KEYS.plan('trees'))).shardCount;
  const fetchedAtOnce = 16;
  for (let first = 0; first < count; first += fetchedAtOnce) {
    const shards = Array.from({ length: Math.min(fetchedAtOnce, count - first) }, (_, i) => first + i);
    yield* await Promise.all(shards.map((shard) => getJson<SolvedEntry[]>(store, resultKey('trees', shard))));
  }
}
