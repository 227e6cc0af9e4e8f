/** The shards from the first number up to, and not including, the second. Lists of ranges ascend and never overlap. */
export type Range = [from: number, to: number];

export function sizeOf(ranges: readonly Range[]): number {
  return ranges.reduce((size, [from, to]) => size + to - from, 0);
}

export function shardsOf(ranges: readonly Range[]): number[] {
  return ranges.flatMap(([from, to]) => Array.from({ length: to - from }, (_, offset) => from + offset));
}

/** Appends a range that lies above all others. */
export function extend(ranges: Range[], range: Range): void {
  const last = ranges.at(-1);
  if (last?.[1] === range[0]) last[1] = range[1];
  else ranges.push(range);
}

/** @param shards ascending */
export function rangesOf(shards: Iterable<number>): Range[] {
  const ranges: Range[] = [];
  for (const shard of shards) extend(ranges, [shard, shard + 1]);
  return ranges;
}

/** What is left of a range without the given ones. */
export function without([from, to]: Range, removed: readonly Range[]): Range[] {
  const left: Range[] = [];
  let next = from;
  for (const [start, end] of removed) {
    if (next < Math.min(start, to)) left.push([next, Math.min(start, to)]);
    next = Math.max(next, end);
  }
  return next < to ? [...left, [next, to]] : left;
}

/** The lowest `count` shards. */
export function take(ranges: readonly Range[], count: number): Range[] {
  const taken: Range[] = [];
  let room = count;
  for (const [from, to] of ranges) {
    if (room <= 0) break;
    taken.push([from, Math.min(to, from + room)]);
    room -= to - from;
  }
  return taken;
}
