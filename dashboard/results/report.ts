import { writeAtomically } from '../../storage/files.js';
import { openRun } from '../../storage/run-reader.js';

/** Writes report.html into a run folder whose other files are whole. */
export async function writeReport(directory: string): Promise<void> {
  const run = await openRun(directory);
  const counts = Object.entries(run.manifest.counts).map(([name, count]) => `<dt>${name}<dd>${count}`);
  await writeAtomically(run.path('report'), `<!doctype html><title>fragtree</title><dl>${counts.join('')}</dl>\n`);
}
