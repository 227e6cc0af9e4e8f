import { FIRST_JOINS, JOIN_GROUPS, JOINS, UNDER_ROWS, VECTOR } from './memory';
import { firstPartner, groupOf, indexPartners, Key, NO_GROUP, Partner } from './partners';
import {
  clear,
  clearRows,
  forkCount,
  forkNode,
  layOutRows,
  merge,
  raise,
  read,
  scoredSlots,
  slotsOf,
  withinRow,
} from './rows';
import { joins, joinScore, leastJoinMismatchCost, local, matchScore } from './scoring';
import { budget, LEFT_LIST, listHead, resetStars } from './stars';
import { beginTable, bestScore, keepLeftStars, keepRightStars, offerChild, pairChildren, takeStars } from './table';
import { Node, nodeOf } from './tree';

export { MAX_DEGREE, MAX_NODES, TREES } from './memory';
export { setFragmentScores, setLossScores, setRules } from './scoring';

@unmanaged
class Join {
  next: Join | null;
  group: i32;
  surplus: i32;
}

let left: usize = 0;
let right: usize = 0;
let leftSize = 0;
let nextJoin: usize = 0;
let best = 0;

export function align(leftTree: usize, rightTree: usize, steps: i32): i32 {
  if (rightTree != right) {
    right = rightTree;
    layOutRows(right);
    indexPartners(right);
  }
  left = leftTree;
  leftSize = nodeOf(left, 0).end;
  clearRows(leftSize + 1);
  resetStars(steps);
  for (let fork = 0; fork < forkCount; fork++) listHead(forkNode(fork)).next = null;
  for (let u = 0; u < leftSize; u += 4) v128.store(4 * <usize>u, i32x4.splat(0), FIRST_JOINS);
  nextJoin = JOINS;
  best = 0;
  let under: usize = 0;
  for (let u = leftSize - 1; u >= 0; u--) {
    const node = nodeOf(left, u);
    under = withinRow(select(u + 1, leftSize, node.degree > 0));
    if (node.degree > 1) {
      under = withinRow(leftSize + 1 + u);
      alignFork(u, under);
      if (budget < 0) return -1;
    }
    store<usize>(4 * <usize>u, under, UNDER_ROWS);
    merge(withinRow(u), under);
    matchFragment(u, node, under);
    if (u == 0) break;
    matchLoss(Key.Loss, node.loss, node.parent, under, withinRow(u));
    if (node.parent > 0) matchLoss(Key.JoinedLoss, node.joinedLoss, node.parent, under, withinRow(node.parent));
  }
  return max(best, read(under, slotsOf(0).below));
}

function matchLoss(key: Key, formula: i32, parent: i32, under: usize, row: usize): void {
  for (let next = firstPartner(key, formula); next != null; next = changetype<Partner>(next).next) {
    const partner = changetype<Partner>(next);
    if (partner.formula != formula) continue;
    raise(row, partner.slot, max(0, read(under, partner.below) + partner.score));
    noteJoin(parent, partner.group, partner.score);
  }
}

function matchFragment(a: i32, node: Node, under: usize): void {
  for (let next = firstPartner(Key.Fragment, node.fragment); next != null; next = changetype<Partner>(next).next) {
    const partner = changetype<Partner>(next);
    if (partner.formula != node.fragment) continue;
    const b = partner.node;
    const below = read(under, partner.below);
    if (local || a + b == 0) best = max(best, below + partner.score);
    if (a == 0 || b == 0) continue;
    const other = nodeOf(right, b);
    const match = max(0, matchScore(left, node, right, other));
    raise(withinRow(a), partner.slot, below + match);
    if (joins && node.parent > 0) {
      const join = joinScore(left, node, right, other);
      if (join > match) raise(withinRow(node.parent), partner.slot, below + join);
      noteJoin(node.parent, groupOf(right, other.parent, false), join - match);
    }
    if (joins && other.parent > 0) {
      const join = joinScore(right, other, left, node);
      if (join > match) raise(withinRow(a), slotsOf(other.parent).within, below + join);
      noteJoin(node.parent, groupOf(right, other.parent, true), join - match);
    }
  }
}

function noteJoin(u: i32, group: i32, surplus: i32): void {
  const join = changetype<Join>(nextJoin);
  const first = load<usize>(4 * <usize>u, FIRST_JOINS);
  join.next = changetype<Join | null>(first);
  join.group = group;
  join.surplus = max(0, surplus);
  store<usize>(4 * <usize>u, select(nextJoin, first, group != NO_GROUP), FIRST_JOINS);
  nextJoin += offsetof<Join>();
}

function alignFork(u: i32, under: usize): void {
  const node = nodeOf(left, u);
  const end = node.end;
  listHead(LEFT_LIST).next = null;
  clear(under);
  joinGroups(u, under);
  for (let a = u + 1; a < end; a = nodeOf(left, a).end) merge(under, withinRow(a));
  for (let first = 0; first < forkCount; first += 16) {
    let once = 0;
    let twice = 0;
    for (let a = u + 1; a < end; a = nodeOf(left, a).end) {
      const scored = scoredSlots(withinRow(a), 2 * <usize>first, min(16, forkCount - first));
      twice |= once & scored;
      once |= scored;
    }
    for (; twice != 0; twice &= twice - 1) {
      const v = forkNode(first + ctz(twice));
      const degree = nodeOf(right, v).degree;
      const slots = slotsOf(v);
      if (node.degree + degree == 4) {
        const one = withinRow(u + 1) + slots.children;
        const two = withinRow(nodeOf(left, u + 1).end) + slots.children;
        raise(under, slots.below, max(read(one, 0) + read(two, 2), read(one, 2) + read(two, 0)));
        continue;
      }
      beginTable();
      for (let a = u + 1, rank = 0; a < end; a = nodeOf(left, a).end, rank++) {
        offerChild(rank, withinRow(a), scoredSlots(withinRow(a), slots.children, degree));
      }
      if (!pairChildren(v)) continue;
      if (degree > 2) takeStars(v, left, u);
      if (node.degree > 2) takeStars(LEFT_LIST, right, v);
      raise(under, slots.below, bestScore());
      if (v > 0 && node.degree > 2) keepLeftStars(v, node.degree);
      if (u > 0 && degree > 2) keepRightStars(u, v, degree);
    }
  }
}

function joinGroups(u: i32, under: usize): void {
  const first = load<Join | null>(4 * <usize>u, FIRST_JOINS);
  for (let next = first; next != null; next = changetype<Join>(next).next) {
    const join = changetype<Join>(next);
    const at: usize = 8 * <usize>join.group;
    store<i32>(at, load<i32>(at, JOIN_GROUPS) + join.surplus, JOIN_GROUPS);
    store<i32>(at + 4, load<i32>(at + 4, JOIN_GROUPS) + 1, JOIN_GROUPS);
  }
  for (let next = first; next != null; next = changetype<Join>(next).next) {
    const group = changetype<Join>(next).group;
    const at: usize = 8 * <usize>group;
    const surplus = load<i32>(at, JOIN_GROUPS);
    const count = load<i32>(at + 4, JOIN_GROUPS);
    store<i64>(at, 0, JOIN_GROUPS);
    if (surplus > select(0, leastJoinMismatchCost(), count > 1))
      joinGroup(u, group >> 1, (group & 1) == 1, surplus, under);
  }
}

function joinGroup(u: i32, v: i32, joinsRight: bool, surplus: i32, under: usize): void {
  beginTable();
  for (let a = u + 1; a < nodeOf(left, u).end; a = nodeOf(left, a).end) {
    const node = nodeOf(left, a);
    const row = withinRow(2 * leftSize + 1 + node.rank);
    clear(row);
    let partners = 0;
    for (let b = v + 1; b < nodeOf(right, v).end; b = nodeOf(right, b).end) {
      const other = nodeOf(right, b);
      const join = joinsRight ? joinScore(right, other, left, node) : joinScore(left, node, right, other);
      const score = select(
        max(0, join + read(load<usize>(4 * <usize>a, UNDER_ROWS), slotsOf(b).below)),
        0,
        join + surplus > 0,
      );
      store<i16>(row + slotsOf(b).within, score);
      partners |= (<i32>(score > 0)) << other.rank;
    }
    offerChild(node.rank, row, partners);
  }
  if (!pairChildren(v)) return;
  if (joinsRight) {
    raise(under, slotsOf(v).within, bestScore());
    keepLeftStars(v, nodeOf(left, u).degree);
  } else {
    raise(withinRow(u), slotsOf(v).below, bestScore());
    keepRightStars(u, v, nodeOf(right, v).degree);
  }
}
