import { z } from 'zod';
import { settingsSchema } from '../../../core/settings.js';
import type { Catalog } from '../catalog.js';
import { pageNumber, paging, query } from './query.js';

export const run = query({}, ({ run: description }) => {
  const defaults: Record<string, unknown> = settingsSchema.parse({});
  const fields: Partial<Record<string, z.ZodType>> = settingsSchema.shape;
  const settings = Object.entries(description.manifest.settings).map(([key, value]) => ({
    key,
    value: String(value),
    meaning: fields[key]?.description,
    changed: value !== defaults[key],
  }));
  return Promise.resolve({ ...description, settings });
});

export interface BestMatch {
  id: string;
  name?: string;
  similarity: number;
  /** Only in a search. */
  qValue?: number;
}

/** Each compound's first neighbour, or in a search its first hit. */
export function bestMatches(catalog: Catalog): Promise<Map<string, BestMatch>> {
  return catalog.keep('best matches', async () => {
    const [compounds, indices] = await Promise.all([catalog.compounds(), catalog.indices()]);
    const best = new Map<string, BestMatch>();
    for (const { id, rank, neighbor, similarity } of (await catalog.file('neighbors')).rows()) {
      if (rank !== '1') continue;
      best.set(id, { id: neighbor, name: compounds[indices.get(neighbor) ?? -1]?.name, similarity: +similarity });
    }
    for (const { id, rank, hit, hit_name, similarity, q_value } of (await catalog.file('hits')).rows()) {
      if (rank === '1')
        best.set(id, { id: hit, name: hit_name || undefined, similarity: +similarity, qValue: +q_value });
    }
    return best;
  });
}

/** The values of the summary's histograms. */
export const distributions = query({}, async (catalog) => {
  const compounds = await catalog.compounds();
  return {
    precursorMz: compounds.map(({ precursorMz }) => Math.floor(precursorMz)),
    fragments: compounds.map(({ fragments }) => fragments),
    bestSimilarity: [...(await bestMatches(catalog)).values()].map(({ similarity }) => similarity),
  };
});

export const records = query(
  { file: z.enum(['skipped', 'warnings', 'inexactPairs']), page: pageNumber },
  async (catalog, { file, page }) => {
    const table = await catalog.file(file);
    const shown = paging(table.rowCount, page);
    return { ...shown, rows: [...table.rows(shown.from, shown.to)] };
  },
);
