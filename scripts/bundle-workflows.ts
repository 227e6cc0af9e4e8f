import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

const BUNDLE = 'dist/workflow-bundle.js';

async function digestOfSources(): Promise<string> {
  const hash = createHash('sha256');
  const { resolve: locate } = createRequire(import.meta.url);
  const files = ['scripts/bundle-workflows.ts', locate('@temporalio/worker/package.json'), locate('zod/package.json')];
  for (const folder of ['workflows', 'workflows/contracts', 'core/plan']) {
    files.push(
      ...(await readdir(folder))
        .filter((file) => file.endsWith('.ts'))
        .sort()
        .map((file) => join(folder, file)),
    );
  }
  for (const file of files) hash.update(await readFile(file));
  return hash.digest('hex');
}

/** Bundles the transpiled workflows for Temporal's sandbox. That takes seconds, so it is skipped if nothing changed. */
export async function bundleWorkflows(): Promise<void> {
  const stamp = await digestOfSources();
  const previous = await readFile(`${BUNDLE}.stamp`, 'utf8').catch(() => '');
  if (previous === stamp) return;
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: resolve('dist/workflows/index.js'),
    // Else every workflow would evaluate zod anew, which takes longer than all else that it does.
    preloadModules: ['zod'],
    logger: new DefaultLogger('WARN'),
  });
  await writeFile(BUNDLE, code);
  await writeFile(`${BUNDLE}.stamp`, stamp);
}
