import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { folderStore } from '../storage/folder-store.js';
import { FILES, RUN_FILES, WORK_FOLDER } from '../storage/manifest.js';
import type { WorkStore } from '../storage/work-store.js';

const RESULT_FILES = RUN_FILES.filter((file) => file !== FILES.manifest);

/**
 * Where an unfinished run keeps everything, inside its run folder. The result files are built in `staging` and move
 * up only when all are whole, run.json last, so a partial folder cannot pass for a finished one.
 */
export class WorkFolder {
  readonly store: WorkStore;
  readonly staging: string;
  readonly matrixPath: string;
  private readonly path: string;

  constructor(readonly directory: string) {
    this.path = join(directory, WORK_FOLDER);
    this.store = folderStore(this.path);
    this.staging = join(this.path, 'results');
    this.matrixPath = join(this.staging, FILES.scores);
  }

  /** A file in the run folder that a run would replace, if there is one. */
  fileInTheWay(): string | undefined {
    return RESULT_FILES.find((file) => existsSync(join(this.directory, file)));
  }

  canResume(): boolean {
    return existsSync(this.staging);
  }

  /** Removes an earlier run, and nothing else that the folder holds. */
  async reset(): Promise<void> {
    for (const file of [FILES.manifest, ...RESULT_FILES]) await rm(join(this.directory, file), { force: true });
    await this.remove();
    await mkdir(this.staging, { recursive: true });
  }

  async publish(): Promise<void> {
    await move([...RESULT_FILES, FILES.manifest], this.staging, this.directory);
    await this.remove();
  }

  /** Takes back what an interrupted `publish` moved. */
  async unpublish(): Promise<void> {
    await move(RESULT_FILES, this.directory, this.staging);
  }

  async remove(): Promise<void> {
    await rm(this.path, { recursive: true, force: true });
  }
}

async function move(files: string[], from: string, to: string): Promise<void> {
  for (const file of files) if (existsSync(join(from, file))) await rename(join(from, file), join(to, file));
}
