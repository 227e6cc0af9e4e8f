import type { Tally } from './run.js';

const KEPT = { slowest: 5, incidents: 10 };

export const EMPTY_TALLY: Tally = { shards: 0, seconds: 0, retries: 0, crashedItems: 0, slowest: [], incidents: [] };

export function addTallies(a: Tally = EMPTY_TALLY, b: Tally = EMPTY_TALLY): Tally {
  return {
    shards: a.shards + b.shards,
    seconds: a.seconds + b.seconds,
    retries: a.retries + b.retries,
    crashedItems: a.crashedItems + b.crashedItems,
    slowest: [...a.slowest, ...b.slowest].sort((x, y) => y.seconds - x.seconds).slice(0, KEPT.slowest),
    incidents: [...a.incidents, ...b.incidents]
      .sort((x, y) => Date.parse(y.at) - Date.parse(x.at))
      .slice(0, KEPT.incidents),
  };
}
