// A row holds, for one part of the left tree, its best score against each part of the right tree.
// It has two kinds of slot: a right node with its subtree (`within`), and the subtree alone (`below`).
//
//   right tree     0          slots:  below 2 | below 0 | within 0 | within 1 2 | within 3 4 | zero
//                1   2
//                   3 4
//
// Forks come first and siblings lie side by side, so one load reads eight of either. Below a node with one child is
// within that child, and below a leaf is the slot that stays zero.
import { FORK_NODES, REACH_MASKS, RIGHT_SLOTS, ROWS, VECTOR } from './memory';
import { left, leftSize } from './pair';
import { nodeOf } from './tree';

/** Slots are byte offsets into a row. */
@unmanaged
export class Slots {
  within: usize;
  below: usize;
  /** Within the first child. */
  children: usize;
}

export let forkCount = 0;
export let zeroSlot: usize = 0;
let rowBytes: usize = 0;

export function slotsOf(rightNode: i32): Slots {
  return changetype<Slots>(RIGHT_SLOTS + offsetof<Slots>() * <usize>rightNode);
}

/** Forks are numbered from the bottom up. */
export function forkNode(fork: i32): i32 {
  return load<i32>(4 * <usize>fork, FORK_NODES);
}

export function layOutRows(right: usize): void {
  const size = nodeOf(right, 0).end;
  forkCount = 0;
  for (let b = size - 1; b >= 0; b--) {
    if (nodeOf(right, b).degree < 2) continue;
    slotsOf(b).below = 2 * forkCount;
    store<i32>(4 * <usize>forkCount, b, FORK_NODES);
    forkCount++;
  }
  zeroSlot = 2 * <usize>(forkCount + size);
  rowBytes = (zeroSlot + 2 * VECTOR) & ~(2 * VECTOR - 1);

  let nextSlot: usize = 2 * <usize>(forkCount + 1);
  for (let b = 0; b < size; b++) {
    const node = nodeOf(right, b);
    const slots = slotsOf(b);
    slots.within = b == 0 ? nextSlot - 2 : slotsOf(node.parent).children + 2 * <usize>node.rank;
    slots.children = nextSlot;
    nextSlot += 2 * <usize>node.degree;
    if (node.degree < 2) slots.below = node.degree == 0 ? zeroSlot : slots.children;
    setReach(slots.within, b == 0 ? zeroSlot : slotAround(right, node.parent));
    if (node.degree > 1) setReach(slots.below, slots.within);
  }
}

/** The next slot that holds whatever a child of `parent` holds. */
function slotAround(right: usize, parent: i32): usize {
  return nodeOf(right, parent).degree > 1 ? slotsOf(parent).below : slotsOf(parent).within;
}

/** A slot's reach is a mask of the slot and all slots around it: those that a score put there also counts for. */
function reachOf(slot: usize): usize {
  return REACH_MASKS + (slot >> 1) * rowBytes;
}

function setReach(slot: usize, around: usize): void {
  if (around == zeroSlot) clear(reachOf(slot));
  else copy(reachOf(slot), reachOf(around));
  store<i16>(reachOf(slot) + slot, -1);
}

/** A left node with its subtree. */
export function withinRow(leftNode: i32): usize {
  return ROWS + <usize>leftNode * rowBytes;
}

/** The subtree alone. As with slots, only a fork has a row of its own. */
export function belowRow(leftNode: i32): usize {
  const degree = nodeOf(left, leftNode).degree;
  return withinRow(select(leftSize + 1 + leftNode, select(leftNode + 1, leftSize, degree == 1), degree > 1));
}

export function spareRow(index: i32): usize {
  return withinRow(2 * leftSize + 1 + index);
}

/** Clears the rows within the left nodes, and the one after them, which stays zero. */
export function clearRows(): void {
  memory.fill(ROWS, 0, <usize>(leftSize + 1) * rowBytes);
}

export function read(row: usize, slot: usize): i32 {
  return load<i16>(row + slot);
}

export function raise(row: usize, slot: usize, score: i32): void {
  const scores = i16x8.splat(<i16>score);
  const reach = reachOf(slot);
  let at: usize = 0;
  do {
    v128.store(row + at, i16x8.max_s(v128.load(row + at), v128.and(scores, v128.load(reach + at))));
    v128.store(row + at, i16x8.max_s(v128.load(row + at, 16), v128.and(scores, v128.load(reach + at, 16))), 16);
  } while ((at += 2 * VECTOR) < rowBytes);
}

export function merge(row: usize, other: usize): void {
  let at: usize = 0;
  do {
    v128.store(row + at, i16x8.max_s(v128.load(row + at), v128.load(other + at)));
    v128.store(row + at, i16x8.max_s(v128.load(row + at, 16), v128.load(other + at, 16)), 16);
  } while ((at += 2 * VECTOR) < rowBytes);
}

export function clear(row: usize): void {
  for (let at: usize = 0; at < rowBytes; at += VECTOR) v128.store(row + at, i16x8.splat(0));
}

function copy(row: usize, other: usize): void {
  for (let at: usize = 0; at < rowBytes; at += VECTOR) v128.store(row + at, v128.load(other + at));
}

/** A bit for each of `count` slots in a row, from `slot` on, that holds a score. */
export function scoredSlots(row: usize, slot: usize, count: i32): i32 {
  let set = 0;
  let i = 0;
  do {
    set |= i16x8.bitmask(i16x8.neg(v128.load(row + slot + 2 * <usize>i))) << i;
  } while ((i += 8) < count);
  return set & ((1 << count) - 1);
}
