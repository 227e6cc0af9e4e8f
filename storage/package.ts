import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const PROGRAM_VERSION = (require('fragtree/package.json') as { version: string }).version;

/** A file in dist/, also when the caller runs from source: threads and bundles exist only in built form. */
export function builtFile(path: string): string {
  return join(dirname(require.resolve('fragtree/package.json')), 'dist', path);
}
