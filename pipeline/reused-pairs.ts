// After the stages: adds the pairs of two reused compounds, which no shard computed.
import type { NeighborTable } from '../core/neighbor-table.js';
import type { MatrixFile } from '../storage/matrix-file.js';
import type { Run } from '../storage/run-reader.js';
import type { Listed } from './write-compounds.js';

function reusedById(compounds: Listed[]): Map<string, Listed> {
  return new Map(compounds.filter(({ role }) => role !== 'fresh').map((compound) => [compound.id, compound]));
}

export async function addReusedNeighbors(old: Run, compounds: Listed[], table: NeighborTable): Promise<void> {
  const reused = reusedById(compounds);
  for await (const row of old.neighbors()) {
    const [compound, neighbor] = [reused.get(row.id), reused.get(row.neighbor)];
    if (compound && neighbor) table.offer(compound.idRank, neighbor.idRank, row);
  }
}

/** Copies the scores into the new matrix, and returns those of the copied cells that are inexact. */
export async function copyReusedScores(old: Run, compounds: Listed[], matrix: MatrixFile): Promise<[number, number][]> {
  const reused = reusedById(compounds);
  const newIndexOf: number[] = [];
  const oldIndexOf = new Int32Array(compounds.length).fill(-1);
  for await (const { id } of old.trees()) {
    const index = reused.get(id)?.index ?? -1;
    if (index >= 0) oldIndexOf[index] = newIndexOf.length;
    newIndexOf.push(index);
  }

  const oldMatrix = old.openMatrix();
  try {
    oldIndexOf.forEach((oldRow, row) => {
      if (oldRow < 0) return;
      const [scores, oldScores] = [matrix.readRow(row), oldMatrix.readRow(oldRow)];
      for (let column = row + 1; column < compounds.length; column++) {
        const oldColumn = oldIndexOf[column];
        if (oldColumn > oldRow) scores[column - row - 1] = oldScores[oldColumn - oldRow - 1];
        else if (oldColumn >= 0) scores[column - row - 1] = oldMatrix.get(oldColumn, oldRow);
      }
      matrix.writeRow(row, row + 1, scores);
    });
  } finally {
    oldMatrix.close();
  }

  const inexact: [number, number][] = [];
  for await (const pair of old.inexactPairs()) {
    const [a, b] = pair.map((index) => newIndexOf[index]).sort((x, y) => x - y);
    if (a >= 0) inexact.push([a, b]);
  }
  return inexact;
}
