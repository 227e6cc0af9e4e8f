// Builds dist/. Types are checked and declared separately, by tsc, so that this takes about a second.
import { chmod, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { bundleWorkflows } from './bundle-workflows.js';
import { bundlePages } from './bundle-pages.js';
import { compileKernel } from './compile-kernel.js';

const SOURCE_FOLDERS = ['core', 'storage', 'activities', 'workflows', 'pipeline', 'cluster', 'dashboard', 'api', 'cli'];

const runsInNode = (file: string): boolean => /(?<!\.d)\.ts$|\.json$/.test(file) && !/[/\\]browser[/\\]/.test(file);

async function transpile(): Promise<void> {
  const listings = await Promise.all(
    SOURCE_FOLDERS.map(async (folder) =>
      (await readdir(folder, { recursive: true }).catch(() => [])).map((file) => join(folder, file)),
    ),
  );
  await build({
    entryPoints: ['index.ts', ...listings.flat().filter(runsInNode)],
    loader: { '.json': 'copy' },
    outdir: 'dist',
    outbase: '.',
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
  });
  await chmod('dist/cli/main.js', 0o755);
}

await compileKernel();
await transpile();
await bundleWorkflows();
await bundlePages();
