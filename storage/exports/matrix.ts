import type { Edge } from '../../core/network/network.js';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { condensedIndex } from '../matrix-file.js';
import { type Run, toArray } from '../run-reader.js';
import { loadScores, similaritiesOf } from '../similarities.js';
import { formatCell } from '../tsv.js';
import type { ExportSettings } from './settings.js';

/** Every pair in the order of scores.npy, a matrix row at a time. */
export async function* comparedRows(run: Run, trees: FragmentationTree[]): AsyncGenerator<Edge[]> {
  const matrix = run.openMatrix();
  try {
    const similarityOf = await similaritiesOf(trees, matrix, run.manifest.settings);
    const inexact = new Set((await toArray(run.inexactPairs())).map(([a, b]) => condensedIndex(matrix.size, a, b)));
    for (let a = 0; a < matrix.size; a++) {
      yield Array.from(matrix.readRow(a), (score, offset) => {
        const b = a + 1 + offset;
        const exact = !inexact.has(condensedIndex(matrix.size, a, b));
        return { a, b, score, similarity: similarityOf(a, b, score), exact };
      });
    }
  } finally {
    matrix.close();
  }
}

export async function* exportPairs(run: Run): AsyncGenerator<string> {
  const trees = await toArray(run.trees());
  const ids = trees.map(({ id }) => formatCell(id));
  // The header waits for the first row, so that a run without a matrix is refused before anything is written.
  let lines = 'id_a\tid_b\tscore\tsimilarity\texact\n';
  for await (const row of comparedRows(run, trees)) {
    for (const { a, b, score, similarity, exact } of row) {
      lines += `${ids[a]}\t${ids[b]}\t${score}\t${similarity}\t${exact}\n`;
    }
    yield lines;
    lines = '';
  }
  yield lines;
}

/** The square table, with the ids along both edges. The diagonal holds 1, or each tree's score with itself. */
export async function* exportMatrix(run: Run, { values }: ExportSettings<'matrix'>): AsyncGenerator<string> {
  const matrix = run.openMatrix();
  try {
    const { settings } = run.manifest;
    const trees = await toArray(run.trees());
    const ids = trees.map(({ id }) => formatCell(id));
    const scoreOf = loadScores(matrix);
    let cell: (a: number, b: number) => number;
    if (values === 'score') {
      const { createAligner } = await import('../../core/alignment/index.js');
      const aligner = await createAligner(trees, settings);
      cell = (a, b) => (a === b ? aligner.selfScore(a) : scoreOf(a, b));
    } else {
      const similarityOf = await similaritiesOf(trees, matrix, settings);
      cell = (a, b) => (a === b ? 1 : similarityOf(a, b, scoreOf(a, b)));
    }
    yield `${['id', ...ids].join('\t')}\n`;
    for (let a = 0; a < matrix.size; a++) yield `${ids[a]}\t${ids.map((_, b) => cell(a, b)).join('\t')}\n`;
  } finally {
    matrix.close();
  }
}
