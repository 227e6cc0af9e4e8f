// The pair being aligned.

export let left: usize = 0;
export let right: usize = 0;
export let leftSize = 0;
/** The steps that the pair may still take. Below zero, the kernel gives up. */
export let budget: i64 = 0;

export function beginPair(leftTree: usize, rightTree: usize, size: i32, steps: i32): void {
  left = leftTree;
  right = rightTree;
  leftSize = size;
  budget = steps;
}

export function spend(steps: i64): void {
  budget -= steps;
}

export function giveUp(): void {
  budget = -1;
}
