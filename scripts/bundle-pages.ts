// Bundles dashboard/PAGE/browser/ into dist/dashboard/PAGE/, so that browser libraries are needed only to build.
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, type Plugin } from 'esbuild';

/** Pages share modules with the program, and never run the parts of them that need Node or the ILP solver. */
const withoutNode: Plugin = {
  name: 'without-node',
  setup: (bundler) => bundler.onResolve({ filter: /^(node:|highs$)/ }, () => ({ external: true, sideEffects: false })),
};

interface Bundle {
  script: string;
  style: string;
  /** The folders of the packages in it. */
  packages: string[];
}

async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    outdir: 'dist',
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    legalComments: 'none',
    target: ['es2023', 'chrome123', 'firefox120', 'safari17.5'],
    loader: { '.woff2': 'dataurl' },
    plugins: [withoutNode],
  });
  const text = (suffix: string): string => outputFiles.find(({ path }) => path.endsWith(suffix))?.text ?? '';
  const sources = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const packages = sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return { script: text('.js'), style: text('.css'), packages };
}

async function licenseOf(folder: string): Promise<string> {
  const file = (await readdir(folder)).find((name) => /^licen[sc]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file to ship with the page`);
  return `${folder.split('node_modules/').at(-1)}\n\n${await readFile(join(folder, file), 'utf8')}`;
}

async function bundlePage(name: string): Promise<void> {
  const source = join('dashboard', name, 'browser');
  if (!existsSync(join(source, 'main.tsx'))) return;
  const [page, worker] = await Promise.all([
    bundle(join(source, 'main.tsx')),
    existsSync(join(source, 'worker.ts')) ? bundle(join(source, 'worker.ts')) : undefined,
  ]);
  const packages = [...new Set([...page.packages, ...(worker?.packages ?? [])])].sort();
  const target = join('dist', 'dashboard', name);
  await mkdir(target, { recursive: true });
  await writeFile(join(target, 'page.js'), page.script);
  await writeFile(join(target, 'page.css'), page.style);
  await writeFile(join(target, 'licenses.txt'), (await Promise.all(packages.map(licenseOf))).join('\n\n'));
  if (worker) await writeFile(join(target, 'worker.js.gz'), gzipSync(worker.script));
}

export async function bundlePages(): Promise<void> {
  await Promise.all((await readdir('dashboard')).map(bundlePage));
}
