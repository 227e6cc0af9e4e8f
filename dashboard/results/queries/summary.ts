import { z } from 'zod';
import { settingsSchema } from '../../../core/settings.js';
import { bestMatches } from './matches.js';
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

/** The values of the summary's histograms. */
export const distributions = query({}, async (catalog) => {
  const compounds = await catalog.compounds();
  return {
    precursorMz: compounds.map(({ precursorMz }) => Math.floor(precursorMz)),
    fragments: compounds.map(({ fragments }) => fragments),
    bestSimilarity: (await bestMatches(catalog)).flatMap((match) => match?.similarity ?? []),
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
