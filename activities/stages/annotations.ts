import { estimateAnnotationSeconds } from '../../core/annotation/cost.js';
import type { TreeAnnotation } from '../../core/annotation/index.js';
import { resultKey } from '../../core/plan/stages.js';
import { type BlockCosts, planTreeShards, type TreeShard } from '../../core/plan/tree-shards.js';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { encodeJson } from '../../storage/codec.js';
import type { AnnotationRow } from '../../storage/tables.js';
import { solvedShards } from './formulas.js';
import { CRASHED, type SolvedEntry } from './job.js';
import { type ListedPlan, listedPlan, type Stage } from './stage.js';

function toAnnotate({
  labels,
  outcome,
  annotations,
}: SolvedEntry): { tree: FragmentationTree; smiles: string } | undefined {
  return labels.smiles && 'tree' in outcome && !annotations ? { tree: outcome.tree, smiles: labels.smiles } : undefined;
}

function rowsOf(tree: FragmentationTree, annotation: TreeAnnotation): AnnotationRow[] {
  if ('fragments' in annotation) {
    return annotation.fragments.map((fragment) => ({ id: tree.id, ...fragment, exact: annotation.exact }));
  }
  const nothing = {
    smiles: '',
    atoms: [],
    brokenBonds: [],
    cost: undefined,
    flags: ['unusable-structure'],
    exact: false,
  };
  return tree.fragments.map(({ id, molecularFormula }) => ({
    id: tree.id,
    fragment: id,
    formula: molecularFormula,
    ...nothing,
    note: annotation.skipped,
  }));
}

/** A shard's result is, for each of its compounds, the rows of annotations.tsv. Its blocks are the tree shards. */
export const annotationsStage: Stage<ListedPlan<TreeShard>, TreeShard> = {
  async plan(job, store) {
    const blocks: BlockCosts[] = [];
    for await (const entries of solvedShards(store)) {
      const seconds = entries
        .map(toAnnotate)
        .map((work) => (work ? estimateAnnotationSeconds(work.tree, job.settings) : 0));
      blocks.push({ seconds, splittable: [] });
    }
    return listedPlan(planTreeShards(blocks, job.shardSeconds).trees);
  },

  shardAt({ ranges }, index) {
    const range = ranges[index];
    return { range, inputs: [resultKey('trees', range.block)], itemCount: range.to - range.from };
  },

  async solve({ block, from, to }, { job, read, admit }) {
    const { annotateTree } = await import('../../core/annotation/index.js');
    const entries = read<SolvedEntry[]>(resultKey('trees', block)).slice(from, to);
    return encodeJson(
      entries.map((entry, item) => {
        const work = toAnnotate(entry);
        if (!work) return entry.annotations ?? [];
        const annotation = admit(item) ? annotateTree(work.tree, work.smiles, job.settings) : { skipped: CRASHED };
        const [root, ...others] = rowsOf(work.tree, annotation);
        return [{ ...root, molecule: work.smiles }, ...others];
      }),
    );
  },
};
