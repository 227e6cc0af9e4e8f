/** The stages in the order in which they run. A run has those that its command and settings need. */
export const STAGE_NAMES = ['candidates', 'trees', 'annotations', 'tiles', 'neighbors'] as const;

export type StageName = (typeof STAGE_NAMES)[number];

/** Where a shard's result goes: `kept` in the work store for later stages, `collected` into the run folder. */
export const STAGE_ROUTES: Readonly<Record<StageName, { kept: boolean; collected: boolean }>> = {
  candidates: { kept: true, collected: false },
  trees: { kept: true, collected: true },
  annotations: { kept: false, collected: true },
  tiles: { kept: false, collected: true },
  neighbors: { kept: false, collected: true },
};

export function resultKey(stage: StageName, shard: number): string {
  return `result/${stage}/${shard}`;
}
