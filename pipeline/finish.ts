import { join } from 'node:path';
import { CRASHED, type Job } from '../activities/stages/job.js';
import type { Notice } from '../core/compound.js';
import { FragtreeError } from '../core/errors.js';
import { STAGE_ROUTES } from '../core/plan/stages.js';
import { writeLines } from '../storage/files.js';
import { FILES, type Manifest, writeManifest } from '../storage/manifest.js';
import type { Run } from '../storage/run-reader.js';
import { NOTICE_COLUMNS } from '../storage/tables.js';
import { tableLines } from '../storage/tsv.js';
import type { FolderCollector } from './collector.js';
import { loadPreparation, type Preparation } from './preparation.js';
import { withoutSkipped } from './reuse.js';
import { reopen } from './run-reference.js';
import type { WorkFolder } from './work-folder.js';
import { type Listed, writeAnnotations, writeCompounds } from './write-compounds.js';
import { writeHitCompounds } from './write-hit-compounds.js';
import { writePairs } from './write-pairs.js';

/** run.json lists the commonest causes; the tables have them all. */
const MAX_CAUSES = 20;

async function writeNotices(path: string, notices: Notice[]): Promise<Manifest['skippedCauses']> {
  await writeLines(path, tableLines(NOTICE_COLUMNS, notices));
  const counts = new Map<string, number>();
  for (const { reason } of notices) {
    const [cause] = reason.split(': ');
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  return [...counts]
    .map(([cause, count]) => ({ cause, count }))
    .sort((a, b) => b.count - a.count)
    .slice(0, MAX_CAUSES);
}

function crashWarnings(crashed: [number, number][], byRank: Listed[]): Notice[] {
  return crashed
    .toSorted(([a, b], [c, d]) => a - c || b - d)
    .map(([a, b]) => ({
      ...byRank[a].source,
      id: byRank[a].id,
      reason: `a pair is scored 0: with ${byRank[b].id}, ${CRASHED}`,
    }));
}

async function openReused({ reused }: Preparation, compounds: Listed[]): Promise<Run | undefined> {
  if (!reused || compounds.every(({ role }) => role === 'fresh')) return undefined;
  const run = await reopen(reused);
  if (run) return run;
  throw new FragtreeError(`the reused run ${reused.directory} is gone. Put it back, or start anew with --overwrite.`);
}

/** Writes the result files and marks the run complete. It may be repeated after any interruption. */
export async function finishRun(
  started: Manifest,
  job: Job,
  folder: WorkFolder,
  collector: FolderCollector,
  stageSeconds: () => Record<string, number>,
): Promise<Manifest> {
  const lacking = job.stages.find((stage) => STAGE_ROUTES[stage].collected && collector.missing(stage, 1).length > 0);
  if (lacking) throw new FragtreeError(`results of the ${lacking} stage are missing. Run the same command again.`);

  const preparation = await loadPreparation(folder.store);
  const written = await writeCompounds(folder, collector.shardCount('trees'));
  const { compounds, byRank } = written;
  const counts = { ...started.counts, ...written.counts, compounds: compounds.length };
  if (job.stages.includes('annotations')) {
    Object.assign(counts, await writeAnnotations(folder, collector.shardCount('annotations')));
  }
  if (job.stages.includes('tiles') || job.stages.includes('neighbors')) {
    const reused = await openReused(preparation, compounds);
    Object.assign(counts, await writePairs({ job, folder, collector, compounds, byRank, reused }));
  }

  const skipped = [...preparation.skipped, ...written.skipped];
  const warnings = [...preparation.warnings, ...written.warnings, ...crashWarnings(collector.crashed, byRank)];
  const manifest: Manifest = {
    ...started,
    complete: true,
    counts: { ...counts, skipped: skipped.length, warnings: warnings.length },
    skippedCauses: await writeNotices(join(folder.staging, FILES.skipped), skipped),
    warningCauses: await writeNotices(join(folder.staging, FILES.warnings), warnings),
    changes: withoutSkipped(started.changes, written.skippedChanges),
    timings: { startedAt: started.timings.startedAt, finishedAt: new Date().toISOString(), seconds: stageSeconds() },
  };
  if (preparation.library) await writeHitCompounds(folder.staging, manifest, preparation.library);
  await writeManifest(folder.staging, manifest);
  if (manifest.command !== 'annotate') {
    const { writeReport } = await import('../dashboard/results/report.js');
    await writeReport(folder.staging, { runFolder: folder.directory });
  }
  await folder.publish();
  return manifest;
}
