// A vector holds the scores of the eight sets of three children: lane 0b101 is the first child with the third.
import { LANE_TABLES, VECTOR } from './memory';

export const LANE_BITS = 3;
export const LANE_MASK = 7;

const HOLDING = LANE_TABLES;
const WITHOUT = LANE_TABLES + 8 * VECTOR;
for (let set = 0; set <= LANE_MASK; set++) {
  for (let lane = 0; lane <= LANE_MASK; lane++) {
    store<i16>(VECTOR * set + 2 * lane, (lane & set) == set ? -1 : 0, HOLDING);
    store<i16>(VECTOR * set + 2 * lane, 0x0100 + 0x0202 * (lane & ~set), WITHOUT);
  }
}

/** Keeps the lanes that hold all of `set`, and clears the others. */
export function holding(lanes: v128, set: i32): v128 {
  return v128.and(lanes, v128.load(VECTOR * <usize>set, HOLDING));
}

/** The byte order that gives each lane the score of its set less `set`. */
export function orderWithout(set: i32): v128 {
  return v128.load(VECTOR * <usize>set, WITHOUT);
}

// The same for single children, where a fixed shuffle is faster.

export function withoutFirst(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 0, 2, 2, 4, 4, 6, 6);
}

export function withoutSecond(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 1, 0, 1, 4, 5, 4, 5);
}

export function withoutThird(lanes: v128): v128 {
  return i16x8.shuffle(lanes, lanes, 0, 1, 2, 3, 0, 1, 2, 3);
}
