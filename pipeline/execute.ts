// A run's life on the machine that holds its folder: prepare, let an engine work, finish.
import { mkdir, rmdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { inputKeys, type Job, KEYS } from '../activities/stages/job.js';
import { getJson } from '../activities/stages/stage.js';
import { FragtreeError, messageOf } from '../core/errors.js';
import { errorCode } from '../storage/files.js';
import { withFolderLock } from '../storage/folder-lock.js';
import { type Manifest, readManifest, WORK_FOLDER } from '../storage/manifest.js';
import { programDigest } from '../storage/package.js';
import { FolderCollector } from './collector.js';
import type { Engine, Progress } from './engine.js';
import { finishRun } from './finish.js';
import { prepareRun } from './prepare.js';
import type { Observer, RunRequest } from './request.js';
import { WorkFolder } from './work-folder.js';

/** Passes progress on, and notes how long each stage takes. */
function stopwatch({ onProgress }: Observer): {
  onProgress: (progress: Progress) => void;
  seconds: () => Record<string, number>;
} {
  const seconds: Record<string, number> = {};
  let [stage, since] = ['reading', Date.now()];
  function lap(): Record<string, number> {
    seconds[stage] = Math.round(1000 * (seconds[stage] ?? 0) + Date.now() - since) / 1000;
    since = Date.now();
    return seconds;
  }
  return {
    seconds: lap,
    onProgress(progress) {
      lap();
      stage = progress.stage;
      onProgress?.(progress);
    },
  };
}

async function carryOut(
  manifest: Manifest,
  folder: WorkFolder,
  engine: Engine,
  { onMessage = () => undefined, signal }: Observer,
  { onProgress, seconds }: ReturnType<typeof stopwatch>,
): Promise<Manifest> {
  if (manifest.complete) {
    await folder.remove();
    onMessage('This run is already complete.');
    return manifest;
  }
  await folder.unpublish();
  const { store, directory } = folder;
  const job = await getJson<Job>(store, KEYS.job);
  const collector = await FolderCollector.open(job, folder);
  try {
    if (job.entryCount === 0) {
      for (const stage of job.stages) collector.expect(stage, 0);
    } else {
      const run = { id: job.runId, directory, stages: job.stages, compoundCount: manifest.counts.compounds };
      const { collected } = await engine({
        ...run,
        store,
        inputKeys: inputKeys(job),
        collector,
        onProgress,
        onMessage,
        signal,
      });
      if (!collected) return manifest;
    }
    await collector.checkpoint();
  } catch (error) {
    await collector.checkpoint().catch(() => undefined);
    throw error;
  } finally {
    await collector.close();
  }
  onProgress({ stage: 'writing', done: 0, total: 1 });
  return finishRun(manifest, job, folder, collector, seconds);
}

function explained(error: unknown, directory: string): unknown {
  const code = errorCode(error) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    const advice = 'Make room, then run the same command again: it goes on from where it stopped.';
    return new FragtreeError(`there is no space left for ${directory} (${code}). ${advice}`, { cause: error });
  }
  if (['EACCES', 'EPERM', 'EROFS', 'EEXIST', 'ENOTDIR'].includes(code)) {
    return new FragtreeError(`cannot write the run folder ${directory}: ${messageOf(error)}`, { cause: error });
  }
  return error;
}

/** Does the work as the only writer of a run folder, and words the disk's errors for the user. */
export async function inRunFolder<Result>(
  directory: string,
  work: (folder: WorkFolder) => Promise<Result>,
): Promise<Result> {
  const folder = new WorkFolder(resolve(directory));
  let created: string | undefined;
  try {
    created = await mkdir(folder.directory, { recursive: true });
    return await withFolderLock(folder.directory, () => work(folder));
  } catch (error) {
    // Succeeds only while the folder is empty, as after a mistyped input.
    if (created) await rmdir(folder.directory).catch(() => undefined);
    throw explained(error, directory);
  }
}

/** Starts a run, or resumes it if its folder holds a part. The result is incomplete only if the engine detached. */
export async function executeRun(request: RunRequest, engine: Engine): Promise<Manifest> {
  return inRunFolder(request.output, async (folder) => {
    const watch = stopwatch(request);
    const { manifest, isNew } = await prepareRun(request, folder);
    const wayOut = request.overwrite ? ` To start anew instead, delete ${join(request.output, WORK_FOLDER)}.` : '';
    if (!isNew && !manifest.complete) request.onMessage?.(`Resuming run ${manifest.runId}.${wayOut}`);
    return carryOut(manifest, folder, engine, request, watch);
  });
}

/** Goes on with the run in a folder, without its command or input. */
export async function resumeRun(directory: string, engine: Engine, observer: Observer = {}): Promise<Manifest> {
  return inRunFolder(directory, async (folder) => {
    const manifest = await readManifest(directory);
    if (!manifest || !(manifest.complete || folder.canResume()))
      throw new FragtreeError(`${directory} holds no run to go on with`);
    if (manifest.command === 'annotate') {
      throw new FragtreeError(`run ${manifest.runId} annotates another. Repeat "fragtree annotate" to go on with it.`);
    }
    if (!manifest.complete && manifest.digests.program !== programDigest()) {
      throw new FragtreeError(
        `the run in ${directory} needs the build of fragtree that began it (${manifest.version})`,
      );
    }
    return carryOut(manifest, folder, engine, observer, stopwatch(observer));
  });
}
