import type { IndexedTree } from '../indexed-tree.js';
import type { Scoring } from '../scoring.js';
import { MAX_NODES } from './limits.js';
import { addBlock, beginPacking, beginPair, clearList, exhausted, LEFT_LIST, pack, takeStars } from './packing.js';
import { below, discardRows, EMPTY_ROW, merge, raise, read, setRowLayout, within } from './rows.js';

export const GAVE_UP = -1;
const ENTRIES = 8 * MAX_NODES * MAX_NODES;

const rowOf = new Int32Array(MAX_NODES);
const firstPending = new Int32Array(MAX_NODES);
const firstJoin = new Int32Array(MAX_NODES);
const entryNext = new Int32Array(ENTRIES);
const entrySlot = new Int32Array(ENTRIES);
const entryScore = new Int32Array(ENTRIES);
let entryCount = 0;

let firstWith = new Int32Array(0);
const nextWith = new Int32Array(3 * MAX_NODES);
const forks = new Int32Array(MAX_NODES);
const isFork = new Uint8Array(MAX_NODES);
let forkCount = 0;
let indexed: IndexedTree | undefined;
const activeRow = new Int32Array(32);
const activeBit = new Int32Array(32);
const joinSurplus = new Int32Array(2 * MAX_NODES);
const joinCount = new Int32Array(2 * MAX_NODES);

function indexRight(right: IndexedTree, formulas: number): void {
  if (firstWith.length < 3 * formulas) firstWith = new Int32Array(6 * formulas);
  else if (indexed === right) return;
  else if (indexed) {
    for (let b = 0; b < indexed.size; b++) {
      firstWith[3 * indexed.fragment[b]] = 0;
      if (b > 0) firstWith[3 * indexed.loss[b] + 1] = 0;
      if (indexed.parent[b] > 0) firstWith[3 * indexed.joinedLoss[b] + 2] = 0;
    }
  }
  indexed = right;
  forkCount = 0;
  const link = (b: number, formula: number, role: number): void => {
    nextWith[3 * b + role] = firstWith[3 * formula + role];
    firstWith[3 * formula + role] = b + 1;
  };
  for (let b = right.size - 1; b >= 0; b--) {
    link(b, right.fragment[b], 0);
    if (b > 0) link(b, right.loss[b], 1);
    if (right.parent[b] > 0) link(b, right.joinedLoss[b], 2);
    isFork[b] = right.children[b].length > 1 ? 1 : 0;
    if (isFork[b]) forks[forkCount++] = b;
  }
  setRowLayout(right);
}

function push(heads: Int32Array, node: number, slot: number, score: number): void {
  entrySlot[entryCount] = slot;
  entryScore[entryCount] = score;
  entryNext[entryCount] = heads[node];
  heads[node] = entryCount++;
}

export function alignInKernel(left: IndexedTree, right: IndexedTree, scoring: Scoring): number {
  indexRight(right, scoring.formulas.heavyAtoms.length);
  beginPair(right.size);
  entryCount = 1;
  const { size, end, parent } = left;
  const rightParent = right.parent;
  const first = firstWith;
  for (let u = 0; u < size; u++) firstPending[u] = firstJoin[u] = 0;
  let best = 0;
  for (let u = size - 1; u >= 0; u--) {
    let row = EMPTY_ROW;
    if (end[u] > u + 1) {
      if (end[u + 1] === end[u]) row = settle(u + 1);
      else {
        row = fork(left, u, right, scoring);
        if (exhausted()) {
          discardRows();
          return GAVE_UP;
        }
      }
    }
    rowOf[u] = row;
    const x = parent[u];
    const joinable = scoring.joins && x > 0;
    const inFork = u > 0 && (u !== x + 1 || end[u] !== end[x]);
    for (let b = first[3 * left.fragment[u]] - 1; b >= 0; b = nextWith[3 * b] - 1) {
      const under = read(row, below(b));
      if (scoring.local || u + b === 0) best = Math.max(best, under + scoring.root(left, u, right, b));
      if (u === 0 || b === 0) continue;
      const y = rightParent[b];
      const match = Math.max(0, scoring.match(left, u, right, b));
      if (match > 0) push(firstPending, u, within(b), under + match);
      if (joinable) {
        const join = scoring.join(left, u, right, b);
        if (join > match) push(firstPending, x, within(b), under + join);
        if (inFork && isFork[y]) push(firstJoin, x, 2 * y, Math.max(0, join - match));
      }
      if (scoring.joins && y > 0) {
        const join = scoring.join(right, b, left, u);
        if (join > match) push(firstPending, u, within(y), under + join);
        if (inFork && isFork[y]) push(firstJoin, x, 2 * y + 1, Math.max(0, join - match));
      }
    }
    if (u === 0) break;
    const loss = left.loss[u];
    const match = scoring.lossOnly(loss);
    if (match > 0) {
      for (let b = first[3 * loss + 1] - 1; b >= 0; b = nextWith[3 * b + 1] - 1) {
        push(firstPending, u, within(b), read(row, below(b)) + match);
      }
    }
    const join = match - scoring.joinCost;
    if (scoring.joins) {
      for (let b = first[3 * loss + 2] - 1; b >= 0; b = nextWith[3 * b + 2] - 1) {
        const y = rightParent[b];
        if (join > 0) push(firstPending, u, within(y), read(row, below(b)) + join);
        if (inFork && isFork[y]) push(firstJoin, x, 2 * y + 1, Math.max(0, join));
      }
    }
    if (joinable) {
      const joined = left.joinedLoss[u];
      for (let b = first[3 * joined + 1] - 1; b >= 0; b = nextWith[3 * b + 1] - 1) {
        const y = rightParent[b];
        const score = scoring.lossOnly(joined) - scoring.joinCost;
        if (score > 0) push(firstPending, x, within(b), read(row, below(b)) + score);
        if (inFork && isFork[y]) push(firstJoin, x, 2 * y, Math.max(0, score));
      }
    }
  }
  best = Math.max(best, read(rowOf[0], below(0)));
  discardRows();
  return best;
}

function settle(child: number): number {
  let row = rowOf[child];
  for (let entry = firstPending[child]; entry !== 0; entry = entryNext[entry]) {
    row = raise(row, entrySlot[entry], entryScore[entry]);
  }
  return row;
}

function fork(left: IndexedTree, u: number, right: IndexedTree, scoring: Scoring): number {
  const { end } = left;
  const rightEnd = right.end;
  let row = EMPTY_ROW;
  clearList(LEFT_LIST);
  if (firstJoin[u] !== 0) row = joinGroups(left, u, right, scoring);
  let active = 0;
  for (let a = u + 1, bit = 1; a < end[u]; a = end[a], bit <<= 1) {
    activeRow[active] = settle(a);
    activeBit[active] = bit;
    if (activeRow[active] !== EMPTY_ROW) active++;
  }
  for (let f = active > 1 ? 0 : forkCount; f < forkCount; f++) {
    const v = forks[f];
    let lefts = 0;
    for (let i = 0; i < active; i++) lefts |= activeBit[i] & (-read(activeRow[i], below(v)) >> 31);
    if ((lefts & (lefts - 1)) === 0) continue;
    let rights = 0;
    beginPacking();
    for (let b = v + 1, bit = 1; b < rightEnd[v]; b = rightEnd[b], bit <<= 1) {
      for (let i = 0; i < active; i++) {
        const score = read(activeRow[i], within(b));
        if (score === 0) continue;
        addBlock(activeBit[i], bit, score);
        rights |= bit;
      }
    }
    if ((rights & (rights - 1)) === 0) continue;
    takeStars(v, u, end);
    takeStars(LEFT_LIST, v, rightEnd);
    row = raise(row, below(v), pack(lefts, rights, u, v, v > 0, u > 0));
  }
  for (let i = 0; i < active; i++) row = merge(activeRow[i], row);
  return row;
}

function joinGroups(left: IndexedTree, u: number, right: IndexedTree, scoring: Scoring): number {
  let row = EMPTY_ROW;
  for (let entry = firstJoin[u]; entry !== 0; entry = entryNext[entry]) {
    joinSurplus[entrySlot[entry]] += entryScore[entry];
    joinCount[entrySlot[entry]]++;
  }
  for (let entry = firstJoin[u]; entry !== 0; entry = entryNext[entry]) {
    const key = entrySlot[entry];
    const surplus = joinSurplus[key];
    const count = joinCount[key];
    joinSurplus[key] = joinCount[key] = 0;
    if (surplus <= (count > 1 ? 0 : scoring.leastJoinMismatchCost)) continue;
    const v = key >> 1;
    const joinsRight = (key & 1) === 1;
    let lefts = 0;
    let rights = 0;
    beginPacking();
    for (let a = u + 1, aBit = 1; a < left.end[u]; a = left.end[a], aBit <<= 1) {
      for (let b = v + 1, bBit = 1; b < right.end[v]; b = right.end[b], bBit <<= 1) {
        const join = joinsRight ? scoring.join(right, b, left, a) : scoring.join(left, a, right, b);
        const score = join + read(rowOf[a], below(b));
        if (score <= 0 || join + surplus <= 0) continue;
        addBlock(aBit, bBit, score);
        lefts |= aBit;
        rights |= bBit;
      }
    }
    if ((lefts & (lefts - 1)) === 0 || (rights & (rights - 1)) === 0) continue;
    const score = pack(lefts, rights, u, v, joinsRight, !joinsRight);
    if (joinsRight) row = raise(row, within(v), score);
    else push(firstPending, u, below(v), score);
  }
  return row;
}
