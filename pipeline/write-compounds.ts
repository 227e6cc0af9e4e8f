// The result files with rows per compound, written from the kept results of the trees and annotations stages.
import { join } from 'node:path';
import { solvedShards } from '../activities/stages/formulas.js';
import type { Change, Role } from '../activities/stages/job.js';
import { getJson } from '../activities/stages/stage.js';
import type { Notice, Source } from '../core/compound.js';
import { resultKey } from '../core/plan/stages.js';
import { LineWriter, writeLines } from '../storage/files.js';
import { FILES, type Manifest } from '../storage/manifest.js';
import {
  ANNOTATION_COLUMNS,
  type AnnotationRow,
  COMPOUND_COLUMNS,
  type CompoundResult,
  FORMULA_COLUMNS,
  treeLine,
} from '../storage/tables.js';
import { headerLine, rowLine, tableLines } from '../storage/tsv.js';
import { identificationOf } from './material.js';
import type { WorkFolder } from './work-folder.js';

/** The little of a compound that stays in memory while the pair files are written. */
export interface Listed {
  id: string;
  name?: string;
  formula: string;
  source: Source;
  role: Role;
  index: number;
  idRank: number;
}

export interface WrittenCompounds {
  /** In matrix order. */
  compounds: Listed[];
  /** These and the library's, by id rank. */
  byRank: Listed[];
  skipped: Notice[];
  /** What the skipped ones had been counted as, against a reused run. */
  skippedChanges: Change[];
  warnings: Notice[];
  counts: Partial<Manifest['counts']>;
}

export async function writeCompounds(folder: WorkFolder, shardCount: number): Promise<WrittenCompounds> {
  const counts = { exactTrees: 0, inexactTrees: 0, searchesCutShort: 0 };
  const written: WrittenCompounds = {
    compounds: [],
    byRank: [],
    skipped: [],
    skippedChanges: [],
    warnings: [],
    counts,
  };
  const files = [FILES.compounds, FILES.formulas, FILES.trees, FILES.details];
  const writers = await Promise.all(files.map((file) => LineWriter.create(join(folder.staging, file))));
  const [compounds, formulas, trees, details] = writers;

  async function write(result: CompoundResult): Promise<void> {
    const { tree, ...rest } = result;
    const { id, source, searchComplete } = result;
    await compounds.write(rowLine(COMPOUND_COLUMNS, result));
    for (const [i, candidate] of result.candidates.entries()) {
      await formulas.write(rowLine(FORMULA_COLUMNS, { ...candidate, id, rank: i + 1, searchComplete }));
    }
    await trees.write(treeLine(result));
    await details.write(JSON.stringify(rest));
    for (const reason of result.warnings) written.warnings.push({ ...source, id, reason });
    if (tree.exact !== undefined) counts[tree.exact ? 'exactTrees' : 'inexactTrees']++;
    if (!searchComplete) counts.searchesCutShort++;
  }

  try {
    await compounds.write(headerLine(COMPOUND_COLUMNS));
    await formulas.write(headerLine(FORMULA_COLUMNS));
    for await (const entries of solvedShards(folder.store, shardCount)) {
      for (const { labels, precursorMz, key, role, change, idRank, outcome } of entries) {
        const { id, name, source } = labels;
        if ('skipped' in outcome) {
          written.skipped.push({ ...source, id, reason: outcome.skipped });
          if (change) written.skippedChanges.push(change);
          continue;
        }
        const formula = outcome.tree.molecularFormula;
        written.byRank[idRank] = { id, name, formula, source, role, index: written.compounds.length, idRank };
        if (role === 'library' || role === 'decoy') continue;
        written.compounds.push(written.byRank[idRank]);
        await write({ ...labels, precursorMz, key, ...identificationOf(outcome) });
      }
    }
  } finally {
    await Promise.all(writers.map((writer) => writer.close()));
  }
  return written;
}

export async function writeAnnotations(folder: WorkFolder, shardCount: number): Promise<Partial<Manifest['counts']>> {
  const counts = { annotated: 0, inexactAnnotations: 0, unusableStructures: 0 };
  async function* rows(): AsyncGenerator<AnnotationRow> {
    for (let shard = 0; shard < shardCount; shard++) {
      for (const ofCompound of await getJson<AnnotationRow[][]>(folder.store, resultKey('annotations', shard))) {
        if (ofCompound.length === 0) continue;
        const [{ note, exact }] = ofCompound;
        counts[note ? 'unusableStructures' : 'annotated']++;
        if (!note && !exact) counts.inexactAnnotations++;
        yield* ofCompound;
      }
    }
  }
  await writeLines(join(folder.staging, FILES.annotations), tableLines(ANNOTATION_COLUMNS, rows()));
  return counts;
}
