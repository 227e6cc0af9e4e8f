import { MAX_NODES } from './limits.js';
import type { IndexedTree } from '../indexed-tree.js';

export const within = (node: number): number => 2 * node;
export const below = (node: number): number => 2 * node + 1;

export const EMPTY_ROW = 0;

const cells = new Int32Array(2 * MAX_NODES * (MAX_NODES + 2));
const enclosing = new Int32Array(2 * MAX_NODES);
const afterSubtree = new Int32Array(2 * MAX_NODES);
const freeRows = new Int32Array(MAX_NODES + 2);
let freeCount = 0;
let width = 0;
let used = 0;

export function setRowLayout({ size, parent, end }: IndexedTree): void {
  discardRows();
  width = 2 * size;
  used = width;
  for (let node = 0; node < size; node++) {
    enclosing[within(node)] = node === 0 ? within(0) : below(parent[node]);
    enclosing[below(node)] = within(node);
    afterSubtree[within(node)] = afterSubtree[below(node)] = within(end[node]);
  }
}

export function discardRows(): void {
  cells.fill(0, 0, used);
  used = width;
  freeCount = 0;
}

export function read(row: number, slot: number): number {
  return cells[row + slot];
}

export function raise(row: number, slot: number, score: number): number {
  if (row === EMPTY_ROW) row = freeCount > 0 ? freeRows[--freeCount] : (used += width) - width;
  for (; cells[row + slot] < score; slot = enclosing[slot]) cells[row + slot] = score;
  return row;
}

export function merge(row: number, other: number): number {
  if (row === EMPTY_ROW || other === EMPTY_ROW) return row + other;
  for (let slot = 0, end = width; slot < end;) {
    const score = cells[other + slot];
    if (score === 0) {
      slot = afterSubtree[slot];
      continue;
    }
    cells[other + slot] = 0;
    if (score > cells[row + slot]) cells[row + slot] = score;
    slot++;
  }
  freeRows[freeCount++] = other;
  return row;
}
