// Sets of children, as a bit for each.
import { SET_TABLES } from './memory';

export function hasSeveral(set: i32): bool {
  return (set & (set - 1)) != 0;
}

export function lowestOf(set: i32): i32 {
  return set & -set;
}

/** Small sets are looked up, because a loop of varying length costs a mispredicted branch. */
const SMALL = 64;
const SQUEEZED = SET_TABLES;
const SPREAD = SET_TABLES + SMALL * SMALL;
for (let members = 0; members < SMALL; members++) {
  for (let set = 0; set < SMALL; set++) {
    store<u8>(members * SMALL + set, squeezeSlowly(set, members), SQUEEZED);
    store<u8>(members * SMALL + set, spreadSlowly(set, members), SPREAD);
  }
}

/** Numbers a subset of `members` by its place among them: 0b1010 within 0b1110 becomes 0b101. */
export function squeeze(set: i32, members: i32): i32 {
  return members < SMALL ? load<u8>(members * SMALL + set, SQUEEZED) : squeezeSlowly(set, members);
}

/** The reverse of `squeeze`. */
export function spread(set: i32, members: i32): i32 {
  return members < SMALL ? load<u8>(members * SMALL + set, SPREAD) : spreadSlowly(set, members);
}

function squeezeSlowly(set: i32, members: i32): i32 {
  let result = 0;
  for (; set != 0; set &= set - 1) result |= 1 << popcnt(members & (lowestOf(set) - 1));
  return result;
}

function spreadSlowly(set: i32, members: i32): i32 {
  let result = 0;
  for (; members != 0; members &= members - 1, set >>= 1) result |= lowestOf(members) & -(set & 1);
  return result;
}
