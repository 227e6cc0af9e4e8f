import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const PROGRAM_VERSION = (require('fragtree/package.json') as { version: string }).version;

/** A file in dist/, also when the caller runs from source: threads and bundles exist only in built form. */
export function builtFile(path: string): string {
  return join(dirname(require.resolve('fragtree/package.json')), 'dist', path);
}

let digest: string | undefined;

/** Names the code and models that results and unfinished runs depend on. Unlike the version, it tells builds apart. */
export function programDigest(): string {
  if (digest) return digest;
  const hash = createHash('sha256').update(PROGRAM_VERSION);
  for (const folder of ['core', 'storage', 'activities', 'workflows', 'pipeline'].map(builtFile)) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => file.replaceAll('\\', '/'));
    for (const file of files.filter((name) => /\.(js|json|wasm)$/.test(name)).sort()) {
      hash.update(file).update(readFileSync(join(folder, file)));
    }
  }
  return (digest = hash.digest('hex').slice(0, 16));
}
