import { z } from 'zod';
import { FragtreeError } from '../../../core/errors.js';
import type { Comparison } from '../../../core/similarity/comparer.js';
import { type AnnotationRow, parseAnnotationRow, parseHitRow, parseNeighborRow } from '../../../storage/tables.js';
import type { Catalog } from '../catalog.js';
import { query } from './query.js';

/** A neighbour, or in a search a hit. */
export interface Match extends Comparison {
  id: string;
  name?: string;
  formula?: string;
  qValue?: number;
}

export async function matchesOf(catalog: Catalog, id: string): Promise<Match[]> {
  const [compounds, indices] = await Promise.all([catalog.compounds(), catalog.indices()]);
  const neighbors = (await catalog.rowsOf('neighbors', id)).map(parseNeighborRow).map((row) => {
    const { name, formula } = compounds[indices.get(row.neighbor) ?? -1] ?? {};
    return { ...row, id: row.neighbor, name, formula };
  });
  const hits = (await catalog.rowsOf('hits', id)).map(parseHitRow);
  return [...neighbors, ...hits.map((row) => ({ ...row, id: row.hit, name: row.hitName, formula: row.hitFormula }))];
}

export const compound = query({ id: z.string() }, async (catalog, { id }) => {
  const index = await catalog.indexOf(id);
  const all = await catalog.compounds();
  return {
    ...(await catalog.compound(index)),
    matches: await matchesOf(catalog, id),
    previous: index > 0 ? all[index - 1].id : undefined,
    next: all.at(index + 1)?.id,
  };
});

/** A compound's row of the table, with its structure drawn. */
export const preview = query({ id: z.string() }, async (catalog, { id }) => {
  const listed = (await catalog.compounds())[await catalog.indexOf(id)];
  return { ...listed, drawing: await draw(listed.smiles) };
});

/** The drawing library is large, so it loads only when a structure is asked for. */
async function draw(smiles: string | undefined, part?: AnnotationRow): Promise<string | undefined> {
  if (!smiles) return undefined;
  const { drawSubstructure } = await import('../../../core/annotation/draw.js');
  try {
    return drawSubstructure(smiles, part?.atoms ?? [], part?.brokenBonds ?? []);
  } catch (error) {
    if (error instanceof FragtreeError) return undefined;
    throw error;
  }
}

/** A molecule as SVG, or nothing if its SMILES is unreadable. */
export const structure = query({ smiles: z.string().max(5000) }, async (_, { smiles }) => ({
  drawing: await draw(smiles),
}));

export const substructures = query({ id: z.string() }, async (catalog, { id }) => {
  const rows = (await catalog.rowsOf('annotations', id)).map(parseAnnotationRow);
  return Promise.all(
    rows.map(async (row) => ({ ...row, drawing: row.smiles ? await draw(rows[0].molecule, row) : undefined })),
  );
});
