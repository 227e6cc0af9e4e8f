// The scores of core/alignment/scoring.ts, for free gaps.
import { Node, nodeOf } from './tree';

let lossMatch = 0;
let lossMatchPerAtom = 0;
let lossMismatchCost = 0;
let lossMismatchCostPerAtom = 0;
let fragmentMatch = 0;
let fragmentMatchPerAtom = 0;
export let fragmentMismatchCost = 0;
export let joinCost = 0;
export let joins = false;
export let local = false;

export function setLossScores(match: i32, matchPerAtom: i32, mismatchCost: i32, mismatchCostPerAtom: i32): void {
  lossMatch = match;
  lossMatchPerAtom = matchPerAtom;
  lossMismatchCost = mismatchCost;
  lossMismatchCostPerAtom = mismatchCostPerAtom;
}

export function setFragmentScores(match: i32, matchPerAtom: i32, mismatchCost: i32): void {
  fragmentMatch = match;
  fragmentMatchPerAtom = matchPerAtom;
  fragmentMismatchCost = mismatchCost;
}

export function setRules(isLocal: bool, allowsJoins: bool, costOfJoin: i32): void {
  local = isLocal;
  joins = allowsJoins;
  joinCost = costOfJoin;
}

export function equalLossScore(from: Node, to: Node): i32 {
  return lossMatch + lossMatchPerAtom * (from.heavyAtoms - to.heavyAtoms);
}

export function equalFragmentScore(node: Node): i32 {
  return fragmentMatch + fragmentMatchPerAtom * node.heavyAtoms;
}

/** Of a join whose losses and fragments are both unequal. */
export function leastJoinMismatchCost(): i32 {
  return lossMismatchCost + fragmentMismatchCost + joinCost;
}

export function matchScore(left: usize, a: Node, right: usize, b: Node): i32 {
  return pathScore(nodeOf(left, a.parent), a, nodeOf(right, b.parent), b, a.loss == b.loss);
}

/** The loss into `a` is taken from its grandparent. */
export function joinScore(joined: usize, a: Node, other: usize, b: Node): i32 {
  const grandparent = nodeOf(joined, nodeOf(joined, a.parent).parent);
  return pathScore(grandparent, a, nodeOf(other, b.parent), b, a.joinedLoss == b.loss) - joinCost;
}

function pathScore(aFrom: Node, a: Node, bFrom: Node, b: Node, equalLosses: bool): i32 {
  const aLoss = i8x16.sub(aFrom.atoms, a.atoms);
  const bLoss = i8x16.sub(bFrom.atoms, b.atoms);
  const distance = sumOfBytes(v128.or(i8x16.sub_sat_u(aLoss, bLoss), i8x16.sub_sat_u(bLoss, aLoss)));
  return (
    select(equalLossScore(aFrom, a), -lossMismatchCost - lossMismatchCostPerAtom * distance, equalLosses) +
    select(equalFragmentScore(a), -fragmentMismatchCost, a.fragment == b.fragment)
  );
}

function sumOfBytes(bytes: v128): i32 {
  const pairs = i16x8.extadd_pairwise_i8x16_u(bytes);
  const quads = i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
  return <i32>((quads * 0x0001000100010001) >>> 48);
}
