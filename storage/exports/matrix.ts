import { condensedIndex } from '../matrix-file.js';
import { type Run, toArray } from '../run-reader.js';
import { loadScores, similaritiesOf } from '../similarities.js';
import { formatCell } from '../tsv.js';

/** One line per pair, in the order of scores.npy. Yields a matrix row at a time. */
export async function* exportPairs(run: Run): AsyncGenerator<string> {
  const matrix = run.openMatrix();
  try {
    const trees = await toArray(run.trees());
    const ids = trees.map(({ id }) => formatCell(id));
    const similarityOf = await similaritiesOf(trees, matrix, run.manifest.settings);
    const inexact = new Set((await toArray(run.inexactPairs())).map(([a, b]) => condensedIndex(matrix.size, a, b)));
    yield 'id_a\tid_b\tscore\tsimilarity\texact\n';
    for (let a = 0; a < matrix.size; a++) {
      let lines = '';
      matrix.readRow(a).forEach((score, offset) => {
        const b = a + 1 + offset;
        const exact = !inexact.has(condensedIndex(matrix.size, a, b));
        lines += `${ids[a]}\t${ids[b]}\t${score}\t${similarityOf(a, b, score)}\t${exact}\n`;
      });
      yield lines;
    }
  } finally {
    matrix.close();
  }
}

/** The square table of similarities, with the ids along both edges and 1 on the diagonal. */
export async function* exportMatrix(run: Run): AsyncGenerator<string> {
  const matrix = run.openMatrix();
  try {
    const trees = await toArray(run.trees());
    const ids = trees.map(({ id }) => formatCell(id));
    const similarityOf = await similaritiesOf(trees, matrix, run.manifest.settings);
    const scoreOf = loadScores(matrix);
    yield `${['id', ...ids].join('\t')}\n`;
    for (let a = 0; a < matrix.size; a++) {
      yield `${ids[a]}\t${ids.map((_, b) => (a === b ? 1 : similarityOf(a, b, scoreOf(a, b)))).join('\t')}\n`;
    }
  } finally {
    matrix.close();
  }
}
