import { randomBytes } from 'node:crypto';
import { type Entry, type Job, KEYS } from '../activities/stages/job.js';
import type { StageName } from '../core/plan/stages.js';
import type { BlockCosts } from '../core/plan/tree-shards.js';
import type { Settings } from '../core/settings.js';
import { estimateTreeSeconds, isSplittable } from '../core/trees/cost.js';
import { encodeJson } from '../storage/codec.js';
import { FORMAT_VERSION, type Manifest, writeManifest } from '../storage/manifest.js';
import { PROGRAM_VERSION } from '../storage/package.js';
import { digestsOf } from './digests.js';
import { sameRunIn } from './held-run.js';
import { readMaterial } from './material.js';
import { storePreparation } from './preparation.js';
import type { NewEntry, RunRequest } from './request.js';
import { applyReuse } from './reuse.js';
import type { WorkFolder } from './work-folder.js';

/** A block is what a worker fetches for a shard: small enough to fetch quickly, large enough to fill a shard. */
const BLOCK = { entries: 256, peaks: 100_000 };

/** Passing a finished tree through the trees stage. */
const PASS_SECONDS = 1e-4;

function stagesOf({ command, settings }: RunRequest, entries: NewEntry[]): StageName[] {
  const stages: StageName[] = ['candidates', 'trees'];
  if (settings.annotate) stages.push('annotations');
  if (command === 'trees' || command === 'annotate') return stages;
  if (command === 'search' || settings.neighborsOnly) return [...stages, 'neighbors'];
  return entries.some(({ role }) => role === 'stale') ? [...stages, 'tiles', 'neighbors'] : [...stages, 'tiles'];
}

function withIdRanks(entries: NewEntry[]): Entry[] {
  const ranked = entries.map((entry) => ({ ...entry, idRank: 0 }));
  ranked
    .toSorted(({ labels: a }, { labels: b }) => Number(a.id > b.id) - Number(a.id < b.id))
    .forEach((entry, rank) => (entry.idRank = rank));
  return ranked;
}

function blocksOf(entries: Entry[]): Entry[][] {
  const blocks: Entry[][] = [];
  let peaks = Infinity;
  for (const entry of entries) {
    if (peaks >= BLOCK.peaks || blocks[blocks.length - 1].length >= BLOCK.entries) {
      blocks.push([]);
      peaks = 0;
    }
    blocks[blocks.length - 1].push(entry);
    for (const spectrum of entry.measurement?.ms2 ?? []) peaks += spectrum.mz.length;
  }
  return blocks;
}

function costsOf(block: Entry[], settings: Settings): BlockCosts {
  return {
    seconds: block.map(({ measurement }) => (measurement ? estimateTreeSeconds(measurement, settings) : PASS_SECONDS)),
    splittable: block.map(({ measurement }) => measurement !== undefined && isSplittable(measurement, settings)),
  };
}

async function storeJob(
  request: RunRequest,
  manifest: Manifest,
  entries: NewEntry[],
  { store }: WorkFolder,
): Promise<void> {
  const { settings, shardSeconds } = request;
  const blocks = blocksOf(withIdRanks(entries));
  const job: Job = {
    runId: manifest.runId,
    program: manifest.digests.program,
    stages: stagesOf(request, entries),
    settings,
    search: request.command === 'search',
    entryCount: entries.length,
    blockCount: blocks.length,
    shardSeconds,
  };
  for (const [index, block] of blocks.entries()) await store.put(KEYS.block(index), encodeJson(block));
  await store.put(KEYS.costs, encodeJson(blocks.map((block) => costsOf(block, settings))));
  await store.put(KEYS.model, encodeJson(request.model));
  await store.put(KEYS.job, encodeJson(job));
}

/** Reads the input and stores the job in the folder, unless the folder holds this run already. */
export async function prepareRun(
  request: RunRequest,
  folder: WorkFolder,
): Promise<{ manifest: Manifest; isNew: boolean }> {
  const startedAt = new Date().toISOString();
  const material = await readMaterial(request);
  const { entries, skipped, warnings, library } = material;
  const digests = digestsOf(request, material);
  const held = await sameRunIn(folder, request, digests);
  if (held) return { manifest: held, isNew: false };

  const reuse = request.reuse === undefined ? undefined : await applyReuse(request.reuse, entries, request, digests);
  const compounds = entries.filter(({ role }) => role !== 'library' && role !== 'decoy').length;
  const manifest: Manifest = {
    formatVersion: FORMAT_VERSION,
    version: PROGRAM_VERSION,
    command: request.command,
    complete: false,
    runId: randomBytes(6).toString('hex'),
    settings: request.settings,
    inputs: material.files,
    library: library?.directory,
    digests,
    counts: { records: material.recordCount, compounds, skipped: skipped.length, warnings: warnings.length },
    skippedCauses: [],
    warningCauses: [],
    changes: reuse?.changes,
    timings: { startedAt, seconds: {} },
  };

  request.signal?.throwIfAborted();
  await folder.reset();
  await storeJob(request, manifest, entries, folder);
  await storePreparation(folder.store, { skipped, warnings, library, reused: reuse?.reused });
  await writeManifest(folder.directory, manifest);
  return { manifest, isNew: true };
}
