import type { z } from 'zod';
import { annotationSettings } from '../core/annotation/settings.js';
import { similaritySettings } from '../core/similarity/settings.js';
import { treeSettings } from '../core/trees/settings.js';
import { digestOf } from '../storage/codec.js';
import type { Manifest } from '../storage/manifest.js';
import { programDigest } from '../storage/package.js';
import type { Material, RunRequest } from './request.js';

/** One digest for each kind of result, over all that bears on it, so that reuse can take what is still valid. */
export function digestsOf(request: RunRequest, { files, libraryDigest }: Material): Manifest['digests'] {
  const { command, settings, structures = [] } = request;
  const program = programDigest();
  const model = digestOf(request.model);
  // Leaving the matrix out changes no neighbour.
  const bearing: Record<string, unknown> = { ...settings, neighborsOnly: undefined };
  const part = (schema: z.ZodObject): unknown[] => Object.keys(schema.shape).map((key) => bearing[key]);
  return {
    program,
    model,
    trees: digestOf([program, model, part(treeSettings)]),
    pairs: digestOf([program, part(similaritySettings)]),
    annotations: digestOf([program, part(annotationSettings)]),
    run: digestOf([program, model, command, settings, files, libraryDigest, [...structures]]),
  };
}

/** Says how a run differs from the one that a folder holds. */
export function differenceBetween(held: Manifest, wanted: Pick<Manifest, 'command' | 'settings' | 'digests'>): string {
  if (held.command !== wanted.command) return `made by "fragtree ${held.command}"`;
  const [before, now]: Record<string, unknown>[] = [held.settings, wanted.settings];
  const changed = Object.keys({ ...before, ...now }).filter((key) => before[key] !== now[key]);
  if (changed.length > 0)
    return `with other settings (${changed.map((key) => `${key}: ${JSON.stringify(before[key])}`).join(', ')})`;
  if (held.digests.program !== wanted.digests.program) return `made by another build of fragtree (${held.version})`;
  return held.digests.model === wanted.digests.model ? 'of other input' : 'with another model';
}
