// A star aligns several children of a fork with something inside one subtree of the other tree.
// Each fork has a list of its stars. It is the sparse margin of the paper's tables: S'[A, *] or S'[*, B].
import { FIRST_STARS, MAX_NODES, MAX_STARS, STARS } from './memory';

@unmanaged
export class Star {
  next: Star | null;
  /** The node of the other tree at which it was made. */
  at: i32;
  /** A bit for each child of the fork that it takes. */
  children: i32;
  score: i32;
}

/** Right forks have the list of their node number. Only one left fork is open at a time. */
export const LEFT_LIST = MAX_NODES;

/** The steps that the pair may still take. Below zero, the kernel gives up. */
export let budget: i64 = 0;
let starCount = 0;

export function spend(steps: i64): void {
  budget -= steps;
}

export function resetStars(steps: i64): void {
  budget = steps;
  starCount = 0;
}

/** The list's head is a star that has only a `next`. */
export function listHead(list: i32): Star {
  return changetype<Star>(FIRST_STARS + 4 * <usize>list);
}

export function addStar(list: i32, at: i32, children: i32, score: i32): void {
  if (starCount == MAX_STARS) {
    budget = -1;
    return;
  }
  const star = changetype<Star>(STARS + offsetof<Star>() * <usize>starCount);
  starCount++;
  star.next = listHead(list).next;
  star.at = at;
  star.children = children;
  star.score = score;
  listHead(list).next = star;
}
