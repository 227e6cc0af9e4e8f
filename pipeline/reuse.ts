// Before the stages: takes from an earlier run whatever is still valid. `reused-pairs.ts` does the rest, after them.
import type { Change } from '../activities/stages/job.js';
import type { Manifest } from '../storage/manifest.js';
import { openRun, type Run } from '../storage/run-reader.js';
import type { CompoundResult } from '../storage/tables.js';
import { formatCell, parseCell } from '../storage/tsv.js';
import { identificationOf } from './material.js';
import type { NewEntry, RunRequest } from './request.js';
import { referenceTo, type RunReference } from './run-reference.js';

/** An id as it comes back from a table, where control characters have become blanks. */
function idInTables(id: string): string {
  return parseCell(formatCell(id));
}

function whyNotPairs(old: Run, { settings }: RunRequest, digests: Manifest['digests']): string | undefined {
  if (!old.has('neighbors')) return 'it has none';
  if (old.manifest.digests.pairs !== digests.pairs) return 'the program or the alignment settings differ';
  return settings.neighborsOnly || old.has('scores') ? undefined : 'it has no dense matrix';
}

async function reusePairs(old: Run, unchanged: Map<string, NewEntry>): Promise<void> {
  for (const entry of unchanged.values()) entry.role = 'known';
  for await (const { id, neighbor } of old.neighbors()) {
    const entry = unchanged.get(id);
    if (entry && !unchanged.has(neighbor)) entry.role = 'stale';
  }
}

async function reuseAnnotations(old: Run, sameStructure: Map<string, NewEntry>): Promise<void> {
  for await (const row of old.annotations()) {
    const entry = sameStructure.get(row.id);
    if (entry) (entry.annotations ??= []).push(row);
  }
}

/** Fills in the entries' outcomes, roles and annotations from the run in `directory`, and counts what changed. */
export async function applyReuse(
  directory: string,
  entries: NewEntry[],
  request: RunRequest,
  digests: Manifest['digests'],
): Promise<{ changes: Manifest['changes']; reused: RunReference }> {
  const old = await openRun(directory);
  const sameTrees = old.manifest.digests.trees === digests.trees;
  if (!sameTrees) request.onMessage?.(`No tree of ${directory} is reused: the program, model or tree settings differ.`);

  const byId = new Map<string, CompoundResult>();
  const byKey = new Map<string, CompoundResult>();
  for await (const compound of old.compounds()) {
    byId.set(compound.id, compound);
    byKey.set(compound.key, compound);
  }

  const changes = { reusedFrom: directory, added: 0, changed: 0, removed: byId.size, unchanged: 0, reusedTrees: 0 };
  const unchanged = new Map<string, NewEntry>();
  const sameStructure = new Map<string, NewEntry>();
  for (const entry of entries.filter(({ role }) => role === 'fresh')) {
    const { id, smiles } = entry.labels;
    const sameContent = sameTrees && entry.measurement && byKey.get(entry.key);
    if (sameContent) {
      entry.outcome = { ...identificationOf(sameContent), tree: { ...sameContent.tree, id } };
      entry.measurement = undefined;
      changes.reusedTrees++;
    }
    const before = byId.get(id);
    entry.change = 'added';
    if (before) {
      entry.change = before.key === entry.key ? 'unchanged' : 'changed';
      changes.removed--;
    }
    changes[entry.change]++;
    if (before?.key !== entry.key || !entry.outcome || idInTables(id) !== id) continue;
    unchanged.set(id, entry);
    if (before.smiles === smiles) sameStructure.set(id, entry);
  }

  if (request.command === 'run' || request.command === 'align') {
    const obstacle = whyNotPairs(old, request, digests);
    if (obstacle) request.onMessage?.(`No pair of ${directory} is reused: ${obstacle}.`);
    else await reusePairs(old, unchanged);
  }
  if (request.settings.annotate && old.manifest.digests.annotations === digests.annotations) {
    await reuseAnnotations(old, sameStructure);
  }
  return { changes, reused: await referenceTo(old) };
}

/** Corrects the counts for the entries that got no tree: those were not added after all, or have been removed. */
export function withoutSkipped(counted: Manifest['changes'], skipped: Change[]): Manifest['changes'] {
  if (!counted) return undefined;
  const changes = { ...counted };
  for (const change of skipped) {
    changes[change]--;
    if (change !== 'added') changes.removed++;
  }
  return changes;
}
