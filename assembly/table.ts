// The table of a left fork u and a right fork v: the best score for every set of their children, S[A, B].
// Only children with something to align get a bit. A cell's index has the right children's bits first, and the lowest
// three choose the lane of a vector. Scores never fall as the sets grow.
import { LANE_TABLES, MAX_TABLE_BITS, SMALL_LISTS, TABLE, VECTOR } from './memory';
import { read, slotsOf, zeroSlot } from './rows';
import { addStar, budget, LEFT_LIST, listHead, spend, Star } from './stars';
import { hasSeveral, lowestOf, nodeOf } from './tree';

const LANE_BITS = 3;
const LANES = 7;

/** By set of lane bits: the lanes that hold the set, and the byte order that takes the set out of each lane. */
const HOLDING = LANE_TABLES;
const WITHOUT = LANE_TABLES + 8 * VECTOR;
for (let set = 0; set <= LANES; set++) {
  for (let lane = 0; lane <= LANES; lane++) {
    store<i16>(VECTOR * set + 2 * lane, (lane & set) == set ? -1 : 0, HOLDING);
    store<i16>(VECTOR * set + 2 * lane, 0x0100 + 0x0202 * (lane & ~set), WITHOUT);
  }
}

/** The children that take part, by rank. */
let lefts = 0;
let rights = 0;
let leftCount = 0;
/** The right children's share of a cell's index: three bits at least. */
let rightBits = 0;
let cells = 0;

export function beginTable(): void {
  lefts = rights = leftCount = 0;
}

/** Offers a left child, with the row of its scores and the right children against which it has any. */
export function offerChild(rank: i32, row: usize, partners: i32): void {
  store<usize>(4 * <usize>leftCount, row, SMALL_LISTS);
  const takesPart = <i32>(partners != 0);
  leftCount += takesPart;
  lefts |= takesPart << rank;
  rights |= partners;
}

/** Fills the table with the best one-to-one pairings. False if there is nothing to combine, or too much. */
export function pairChildren(v: i32): bool {
  if (!hasSeveral(lefts) | !hasSeveral(rights)) return false;
  rightBits = max(LANE_BITS, popcnt(rights));
  if (leftCount + rightBits > MAX_TABLE_BITS) {
    spend(budget + 1);
    return false;
  }
  cells = 1 << (leftCount + rightBits);
  spend(<i64>(cells >> LANE_BITS) * (leftCount + rightBits));
  if (budget < 0) return false;

  const children = slotsOf(v).children;
  const fromSecond = rights & (rights - 1);
  const fromThird = fromSecond & (fromSecond - 1);
  const first = children + 2 * <usize>ctz(rights);
  const second = children + 2 * <usize>ctz(fromSecond);
  const third = select(children + 2 * <usize>ctz(fromThird), zeroSlot, fromThird != 0);
  let filled: usize = 2 << rightBits;
  for (let at: usize = 0; at < filled; at += VECTOR) v128.store(at, i16x8.splat(0), TABLE);

  // Each left child doubles the table: the new half is the old one, with the child paired or not.
  for (let i = 0; i < leftCount; i++, filled <<= 1) {
    const row = load<usize>(4 * <usize>i, SMALL_LISTS);
    const withFirst = v128.and(v128.load16_splat(row + first), i16x8(0, -1, 0, -1, 0, -1, 0, -1));
    const withSecond = v128.and(v128.load16_splat(row + second), i16x8(0, 0, -1, -1, 0, 0, -1, -1));
    const withThird = v128.and(v128.load16_splat(row + third), i16x8(0, 0, 0, 0, -1, -1, -1, -1));
    for (let at: usize = 0; at < filled; at += VECTOR) {
      const old = v128.load(at, TABLE);
      let best = i16x8.max_s(old, i16x8.add(withoutFirst(old), withFirst));
      best = i16x8.max_s(best, i16x8.add(withoutSecond(old), withSecond));
      v128.store(filled + at, i16x8.max_s(best, i16x8.add(withoutThird(old), withThird)), TABLE);
    }
    for (let rest = fromThird & (fromThird - 1), bit = VECTOR; rest != 0; rest &= rest - 1, bit <<= 1) {
      const score = v128.load16_splat(row + children + 2 * <usize>ctz(rest));
      for (let at = bit; at < filled; at = (at + VECTOR) | bit) {
        v128.store(
          filled + at,
          i16x8.max_s(v128.load(filled + at, TABLE), i16x8.add(v128.load(at ^ bit, TABLE), score)),
          TABLE,
        );
      }
    }
  }
  return true;
}

function withoutFirst(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 0, 2, 2, 4, 4, 6, 6);
}

function withoutSecond(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 1, 0, 1, 4, 5, 4, 5);
}

function withoutThird(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 1, 2, 3, 0, 1, 2, 3);
}

/** Moves into the table the stars of a list that were made below `node` of the other tree. */
export function takeStars(list: i32, tree: usize, node: i32): void {
  const end = nodeOf(tree, node).end;
  let previous = listHead(list);
  while (previous.next != null && budget >= 0) {
    const star = changetype<Star>(previous.next);
    spend(1);
    if (<u32>(star.at - node - 1) >= <u32>(end - node - 1)) {
      previous = star;
      continue;
    }
    previous.next = star.next;
    let child = nodeOf(tree, star.at);
    while (child.parent != node) child = nodeOf(tree, child.parent);
    const left = list == LEFT_LIST ? star.children : 1 << child.rank;
    const right = list == LEFT_LIST ? 1 << child.rank : star.children;
    addBlock((squeeze(left, lefts) << rightBits) | squeeze(right, rights), star.score);
  }
}

/** One step of a knapsack: every cell that holds `taken` may use the block. */
function addBlock(taken: i32, score: i32): void {
  if (cell(taken) >= score) return;
  const without = v128.load(VECTOR * <usize>(taken & LANES), WITHOUT);
  const gain = v128.and(i16x8.splat(<i16>score), v128.load(VECTOR * <usize>(taken & LANES), HOLDING));
  const bits: usize = 2 * <usize>(taken & ~LANES);
  const end: usize = 2 * <usize>cells;
  spend(cells >> (LANE_BITS + popcnt(taken & ~LANES)));
  for (let at = bits; at < end; at = (at + VECTOR) | bits) {
    const rest = i8x16.swizzle(v128.load(at ^ bits, TABLE), without);
    v128.store(at, i16x8.max_s(v128.load(at, TABLE), i16x8.add(rest, gain)), TABLE);
  }
}

function cell(index: i32): i32 {
  return read(TABLE, 2 * <usize>index);
}

export function bestScore(): i32 {
  return cell(cells - 1);
}

/** Keeps the last column, as stars of the left fork. A set that scores no more than a part of it is left out. */
export function keepLeftStars(v: i32, degree: i32): void {
  const sets = (1 << leftCount) - <i32>(leftCount == degree);
  for (let set = 3; set < sets; set++) {
    const index = ((set + 1) << rightBits) - 1;
    let bestPart = 0;
    for (let rest = set; rest != 0; rest &= rest - 1)
      bestPart = max(bestPart, cell(index ^ (lowestOf(rest) << rightBits)));
    if (hasSeveral(set) & (cell(index) > bestPart)) addStar(LEFT_LIST, v, spread(set, lefts), cell(index));
  }
}

/** The same for the last row and the right fork. */
export function keepRightStars(u: i32, v: i32, degree: i32): void {
  const lastRow = cells - (1 << rightBits);
  for (let high = 0; high < 1 << rightBits; high += 8) {
    const scores = v128.load(2 * <usize>(lastRow + high), TABLE);
    let bestPart = v128.and(withoutFirst(scores), i16x8(0, -1, 0, -1, 0, -1, 0, -1));
    bestPart = i16x8.max_s(bestPart, v128.and(withoutSecond(scores), i16x8(0, 0, -1, -1, 0, 0, -1, -1)));
    bestPart = i16x8.max_s(bestPart, v128.and(withoutThird(scores), i16x8(0, 0, 0, 0, -1, -1, -1, -1)));
    for (let rest = high; rest != 0; rest &= rest - 1) {
      bestPart = i16x8.max_s(bestPart, v128.load(2 * <usize>(lastRow + (high ^ lowestOf(rest))), TABLE));
    }
    const severalLanes = high == 0 ? 0b11101000 : 0xff - <i32>!hasSeveral(high);
    for (let lanes = i16x8.bitmask(i16x8.gt_s(scores, bestPart)) & severalLanes; lanes != 0; lanes &= lanes - 1) {
      const set = high + ctz(lanes);
      if (popcnt(set) < degree) addStar(v, u, spread(set, rights), cell(lastRow + set));
    }
  }
}

/** The bits of `set` that lie in `members`, moved together. */
function squeeze(set: i32, members: i32): i32 {
  let squeezed = 0;
  for (; set != 0; set &= set - 1) squeezed |= 1 << popcnt(members & (lowestOf(set) - 1));
  return squeezed;
}

function spread(set: i32, members: i32): i32 {
  let spreadOut = 0;
  for (; members != 0; members &= members - 1, set >>= 1) spreadOut |= lowestOf(members) & -(set & 1);
  return spreadOut;
}
