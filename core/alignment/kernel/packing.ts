import { MAX_NODES } from './limits.js';

const CAPACITY = 1 << 20;
export const NO_LIST = -1;
export const LEFT_LIST = MAX_NODES;

const starNext = new Int32Array(CAPACITY);
const starAt = new Int32Array(CAPACITY);
const starSet = new Int32Array(CAPACITY);
const starScore = new Int32Array(CAPACITY);
let starCount = 0;

const blockLeft = new Int32Array(CAPACITY);
const blockRight = new Int32Array(CAPACITY);
const blockScore = new Int32Array(CAPACITY);
let blockCount = 0;
export const stats = { work: 0, tables: new Array(64).fill(0), blocks: new Array(64).fill(0), dense: 10, limit: 3e8 };
let workLeft = 0;

export function beginPair(rightSize: number): void {
  for (let v = 0; v < rightSize; v++) starNext[1 + v] = 0;
  starCount = LEFT_LIST + 2;
  workLeft = stats.limit;
}
export function exhausted(): boolean {
  stats.work = stats.limit - workLeft;
  return workLeft < 0;
}
export function clearList(list: number): void {
  starNext[1 + list] = 0;
}
export function beginPacking(): void {
  blockCount = 0;
}
export function addBlock(left: number, right: number, score: number): void {
  blockLeft[blockCount] = left;
  blockRight[blockCount] = right;
  blockScore[blockCount++] = score;
}
function addStar(list: number, at: number, set: number, score: number): void {
  if (starCount === CAPACITY) {
    workLeft = -1;
    return;
  }
  starAt[starCount] = at;
  starSet[starCount] = set;
  starScore[starCount] = score;
  starNext[starCount] = starNext[1 + list];
  starNext[1 + list] = starCount++;
}
export function takeStars(list: number, node: number, end: number[]): void {
  for (let previous = 1 + list, star; (star = starNext[previous]) !== 0;) {
    const at = starAt[star];
    if (at <= node || at >= end[node]) {
      previous = star;
      continue;
    }
    let bit = 1;
    for (let child = node + 1; end[child] <= at; child = end[child]) bit <<= 1;
    if (list === LEFT_LIST) addBlock(starSet[star], bit, starScore[star]);
    else addBlock(bit, starSet[star], starScore[star]);
    starNext[previous] = starNext[star];
  }
}
const several = (set: number): boolean => (set & (set - 1)) !== 0;
function count(set: number): number {
  let n = 0;
  for (; set !== 0; set &= set - 1) n++;
  return n;
}
const table = new Int32Array(1 << 18);

export function pack(
  lefts: number,
  rights: number,
  u: number,
  v: number,
  keepLeft: boolean,
  keepRight: boolean,
): number {
  const nl = count(lefts),
    nr = count(rights);
  stats.tables[nl + nr]++;
  stats.blocks[nl + nr] += blockCount;
  const shift = 32 - Math.clz32(rights);
  if (nl + nr === 4) {
    const l = lefts & -lefts,
      r = rights & -rights;
    let ll = 0,
      lr = 0,
      rl = 0,
      rr = 0,
      star = 0,
      leftStar = 0,
      rightStar = 0;
    for (let i = 0; i < blockCount; i++) {
      const a = blockLeft[i],
        b = blockRight[i],
        s = blockScore[i];
      if (a === lefts) leftStar = Math.max(leftStar, s);
      else if (b === rights) rightStar = Math.max(rightStar, s);
      else if (a === l) {
        if (b === r) ll = s;
        else lr = s;
      } else if (b === r) rl = s;
      else rr = s;
    }
    const best = Math.max(ll + rr, lr + rl, leftStar, rightStar);
    star = 0;
    if (keepLeft && best > Math.max(ll, lr, rl, rr, rightStar)) addStar(LEFT_LIST, v, lefts, best);
    if (keepRight && best > Math.max(ll, lr, rl, rr, leftStar)) addStar(v, u, rights, best);
    return best + star;
  }
  if (nl + nr > stats.dense || shift + 32 - Math.clz32(lefts) > 18) {
    let best = 0;
    if (keepLeft) best = sparse(blockRight, blockLeft, rights, LEFT_LIST, v);
    if (keepRight) best = sparse(blockLeft, blockRight, lefts, v, u);
    if (!keepLeft && !keepRight)
      best =
        nl > nr ? sparse(blockLeft, blockRight, lefts, NO_LIST, 0) : sparse(blockRight, blockLeft, rights, NO_LIST, 0);
    return best;
  }
  const all = (lefts << shift) | rights;
  for (let set = all; set !== 0; set = (set - 1) & all) table[set] = 0;
  for (let i = 0; i < blockCount; i++) {
    const taken = (blockLeft[i] << shift) | blockRight[i];
    const score = blockScore[i];
    if (table[taken] >= score) continue;
    const free = all ^ taken;
    for (let set = free; ; set = (set - 1) & free) {
      const gain = table[set] + score - table[set | taken];
      table[set | taken] += gain & ~(gain >> 31);
      if (set === 0) break;
    }
  }
  if (keepLeft) emit(LEFT_LIST, v, lefts << shift, rights, shift);
  if (keepRight) emit(v, u, rights, lefts << shift, 0);
  return table[all];
}
function emit(list: number, at: number, side: number, rest: number, shift: number): void {
  for (let set = side; set !== 0; set = (set - 1) & side) {
    if (!several(set)) continue;
    const score = table[rest | set];
    let bits = set;
    while (bits !== 0 && table[rest | (set ^ (bits & -bits))] < score) bits &= bits - 1;
    if (bits === 0) addStar(list, at, set >> shift, score);
  }
}

const STATES = 1 << 21;
const stateOwn = new Int32Array(STATES),
  stateOther = new Int32Array(STATES),
  stateScore = new Int32Array(STATES);
const slots = new Int32Array(2 * STATES);
const group = new Int32Array(CAPACITY);
function sparse(own: Int32Array, other: Int32Array, owns: number, list: number, at: number): number {
  let states = new Map<number, number>([[0, 0]]);
  for (let rest = owns; rest !== 0; rest &= rest - 1) {
    const bit = rest & -rest;
    let n = 0,
      wanted = list === NO_LIST ? 0 : -1;
    for (let i = 0; i < blockCount; i++) {
      const low = own[i] & -own[i];
      if (low === bit) group[n++] = i;
      else if (low > bit) wanted |= other[i];
    }
    const next = new Map<number, number>();
    workLeft -= states.size * (n + 1);
    if (workLeft < 0) return 0;
    const put = (a: number, b: number, s: number): void => {
      const k = (a & ~bit) * 2 ** 24 + (b & wanted);
      if (!(next.get(k)! >= s)) next.set(k, s);
    };
    for (const [k, s] of states) {
      const a = Math.floor(k / 2 ** 24),
        b = k % 2 ** 24;
      put(a, b, s);
      if (!(a & bit))
        for (let g = 0; g < n; g++) {
          const i = group[g];
          if (!(a & own[i]) && !(b & other[i])) put(a | own[i], b | other[i], s + blockScore[i]);
        }
    }
    states = next;
  }
  let best = 0;
  const kept: number[][] = [];
  for (const [k, s] of [...states].sort((x, y) => x[0] - y[0])) {
    best = Math.max(best, s);
    if (list === NO_LIST || kept.some(([kk, ss]) => ss >= s && (kk & ~k) === 0)) continue;
    kept.push([k, s]);
    if (several(k)) addStar(list, at, k, s);
  }
  return best;
}
