// The pair being aligned.
import { nodeOf } from './tree';

export let left: usize = 0;
export let right: usize = 0;
export let leftSize = 0;
export let leftTopFork = 0;
/** The steps that the pair may still take. Below zero, the kernel gives up. */
export let budget: i64 = 0;

export function beginPair(leftTree: usize, rightTree: usize, steps: i32): void {
  left = leftTree;
  right = rightTree;
  leftSize = nodeOf(left, 0).end;
  leftTopFork = 0;
  while (nodeOf(left, leftTopFork).degree == 1) leftTopFork++;
  budget = steps;
}

/** The next pair then has a new right tree, even at the same address. */
export function forgetPair(): void {
  right = 0;
}

export function spend(steps: i64): void {
  budget -= steps;
}

export function giveUp(): void {
  budget = -1;
}
