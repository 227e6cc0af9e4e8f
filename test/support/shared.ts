import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = process.env.FRAGTREE_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

/** Real data is other people's work and lies beside the checkout. Tests that need it are skipped without it. */
export const hasShared = existsSync(join(root, 'data'));

export const sharedPath = (...parts: string[]) => join(root, ...parts);
