import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { annotationSettings } from '../core/annotation/settings.js';
import { FragtreeError } from '../core/errors.js';
import { FILES, type Manifest, writeManifest } from '../storage/manifest.js';
import { openRun } from '../storage/run-reader.js';
import type { Engine } from './engine.js';
import { executeRun, inRunFolder } from './execute.js';
import type { RunRequest } from './request.js';

/** Adds annotations.tsv to a finished run. The work is a run of its own, in a hidden folder inside that one. */
export async function annotateRun(request: RunRequest, engine: Engine): Promise<Manifest> {
  const directory = request.output;
  const { manifest } = await openRun(directory);
  return inRunFolder(directory, async () => {
    const inner = join(directory, '.annotating');
    // It stays if the work is interrupted, so that the same command goes on from there.
    const made = await executeRun({ ...request, output: inner, overwrite: true }, engine);
    const { annotated, inexactAnnotations, unusableStructures } = made.counts;
    if (!annotated && !unusableStructures) {
      await rm(inner, { recursive: true });
      throw new FragtreeError(`no compound in ${directory} has a structure. Give their SMILES with --structures FILE.`);
    }
    const updated: Manifest = {
      ...manifest,
      settings: { ...manifest.settings, ...annotationSettings.parse(request.settings) },
      // Rows for other structures than the run's own must not be reused as theirs.
      digests: { ...manifest.digests, annotations: request.structures ? made.digests.run : made.digests.annotations },
      counts: { ...manifest.counts, annotated, inexactAnnotations, unusableStructures },
    };
    await rename(join(inner, FILES.annotations), join(directory, FILES.annotations));
    await writeManifest(directory, updated);
    await rm(inner, { recursive: true });
    const { writeReport } = await import('../dashboard/results/report.js');
    await writeReport(directory);
    return updated;
  });
}
