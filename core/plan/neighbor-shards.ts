/** Every row band against every group of column bands. */
export interface Sweep<Band> {
  rows: Band[];
  columnGroups: Band[][];
}

const MAX_ROWS = 1024;
/** The more columns a shard sees, the more pairs its bounds rule out; but it holds them all in memory. */
const MAX_COLUMNS = 20_000;
/** A shard prepares all its columns first, so it is allowed to run longer than others. */
const LONGER = 8;
const SMALL_RUN = { bands: 8, minTrees: 32 };

/** The trees in a band, and the bands in a column group. */
export function neighborShardShape(
  treeCount: number,
  shardSeconds: number,
  estimateSeconds: (rows: number, columns: number) => number,
): { bandTrees: number; groupBands: number } {
  const fits = (rows: number, columns: number): boolean => estimateSeconds(rows, columns) <= LONGER * shardSeconds;
  let bandTrees = Math.min(Math.max(Math.ceil(treeCount / SMALL_RUN.bands), SMALL_RUN.minTrees), MAX_ROWS);
  let columns = Math.min(treeCount, MAX_COLUMNS);
  while (!fits(bandTrees, columns) && columns > 1) {
    if (bandTrees * 32 > columns && bandTrees > 1) bandTrees = Math.ceil(bandTrees / 2);
    else columns = Math.ceil(columns / 2);
  }
  return { bandTrees, groupBands: Math.max(Math.ceil(columns / bandTrees), 1) };
}

export function sweep<Band>(rows: Band[], columns: Band[], groupBands: number): Sweep<Band> {
  // A few bands over, as the last of each kind are, do not earn a group of their own.
  const groups = columns.length === 0 ? 0 : Math.max(Math.round(columns.length / groupBands), 1);
  const cut = (group: number): number => Math.ceil((group * columns.length) / groups);
  return {
    rows,
    columnGroups: Array.from({ length: groups }, (_, group) => columns.slice(cut(group), cut(group + 1))),
  };
}

export function sweepShardCount<Band>(sweeps: Sweep<Band>[]): number {
  return sweeps.reduce((count, { rows, columnGroups }) => count + rows.length * columnGroups.length, 0);
}

export function sweepShardAt<Band>(sweeps: Sweep<Band>[], shard: number): { row: Band; columns: Band[] } {
  const [{ rows, columnGroups }, ...later] = sweeps;
  const count = rows.length * columnGroups.length;
  if (shard >= count) return sweepShardAt(later, shard - count);
  // Rows vary fastest, so that a worker's next shard needs the columns that it already holds.
  return { row: rows[shard % rows.length], columns: columnGroups[Math.floor(shard / rows.length)] };
}
