import { z } from 'zod';
import { UsageError } from '../../../core/errors.js';
import type { CompoundResult } from '../../../storage/tables.js';
import { type Catalog, leftOut } from '../catalog.js';
import { comparerFor } from './comparer.js';
import { matchFinder } from './matches.js';
import { query } from './query.js';

async function hitCompound(catalog: Catalog, id: string): Promise<CompoundResult> {
  const file = await catalog.file('hitCompounds');
  const ids = await catalog.keep('hit ids', () =>
    Promise.resolve(Array.from({ length: file.count }, (_, line) => file.value<CompoundResult>(line)!.id)),
  );
  if (ids.includes(id)) return file.value(ids.indexOf(id))!;
  throw catalog.run.shortened.hitCompounds === undefined
    ? new UsageError(`This search kept no hit "${id}".`)
    : leftOut(id);
}

/** Two compounds and their alignment, traced on demand. In a search, `b` is a hit from the library. */
export const pair = query({ a: z.string(), b: z.string() }, async (catalog, ids) => {
  const { traceAlignment } = await import('../../../core/alignment/trace.js');
  const { command, settings } = catalog.run.manifest;
  const a = await catalog.compound(await catalog.indexOf(ids.a));
  const b =
    command === 'search' ? await hitCompound(catalog, ids.b) : await catalog.compound(await catalog.indexOf(ids.b));
  const alignment = traceAlignment(a.tree, b.tree, settings);

  // What the run found comes first: past its budget, another aligner may have stopped at another score.
  const listed = (await matchFinder(catalog))(ids.a).find(({ id }) => id === ids.b);
  const scoreOf = ids.a === ids.b ? undefined : await catalog.scores();
  const score =
    scoreOf?.(await catalog.indexOf(ids.a), await catalog.indexOf(ids.b)) ??
    listed?.score ??
    Math.fround(alignment.score);
  const similarity =
    listed && settings.similarity !== 'fingerprint'
      ? listed.similarity
      : (await comparerFor(catalog, [a.tree], [b.tree])).similarity(0, 0, score);
  return { a, b, alignment, score, similarity, qValue: listed?.qValue };
});
