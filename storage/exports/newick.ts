import { averageLinkage, type Merge } from '../../core/network/linkage.js';
import { type Run, toArray } from '../run-reader.js';
import { similaritiesOf } from '../similarities.js';

/** Newick reads a bare underscore as a blank, so it needs the quotes too. */
const label = (id: string): string =>
  /^[A-Za-z0-9.+-]+$/.test(id) ? id : `'${id.replace(/\p{Cc}/gu, ' ').replaceAll("'", "''")}'`;

/** A merge stands at half its distance, so the path between two leaves is as long as their clusters are apart. */
function toNewick(ids: readonly string[], merges: readonly Merge[]): string {
  const texts = ids.map(label);
  const heights = ids.map(() => 0);
  for (const { left, right, distance } of merges) {
    const branch = (child: number): string => `${texts[child]}:${(distance / 2 - heights[child]).toFixed(8)}`;
    texts.push(`(${branch(left)},${branch(right)})`);
    heights.push(distance / 2);
  }
  return `${texts.at(-1) ?? ''};\n`;
}

/** The average-linkage dendrogram on 1 − similarity. */
export async function* exportNewick(run: Run): AsyncGenerator<string> {
  const matrix = run.openMatrix();
  try {
    const trees = await toArray(run.trees());
    const similarityOf = await similaritiesOf(trees, matrix, run.manifest.settings);
    let row: Float32Array;
    const merges = averageLinkage(matrix.size, (a, b) => {
      if (b === a + 1) row = matrix.readRow(a);
      return similarityOf(a, b, row[b - a - 1]);
    });
    yield toNewick(
      trees.map(({ id }) => id),
      merges,
    );
  } finally {
    matrix.close();
  }
}
