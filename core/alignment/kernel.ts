import type { IndexedTree } from './indexed-tree.js';
import { KERNEL_BINARY } from './kernel-binary.js';
import type { Scoring } from './scoring.js';

/** What assembly/index.ts exports. */
interface KernelExports {
  MAX_NODES: WebAssembly.Global<'i32'>;
  MAX_DEGREE: WebAssembly.Global<'i32'>;
  TREES: WebAssembly.Global<'i32'>;
  setLossScores(match: number, matchPerAtom: number, mismatchCost: number, mismatchCostPerAtom: number): void;
  setFragmentScores(match: number, matchPerAtom: number, mismatchCost: number): void;
  setRules(local: boolean, joins: boolean, joinCost: number): void;
  align(left: number, right: number, steps: number): number;
}

/** In place of an address or a score. */
export const DECLINED = -1;

/** Vector operations for one order of a pair: about half a second. */
const STEP_BUDGET = 4e8;
const MAX_SCORE = 2 ** 15 - 1;
const MAX_ATOMS = 255;
const PAGE_BYTES = 2 ** 16;
/** The size of `Node` in assembly/tree.ts, and of its `atoms`. */
const NODE_BYTES = 48;
const ELEMENT_BYTES = 16;

let compiled: WebAssembly.Module | undefined;

/** The sparse programme in WebAssembly (assembly/): scores alone, for free gaps and trees of usual size. */
export class Kernel {
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly exports: KernelExports;
  /** The kernel counts in the largest unit that divides all scores, to fit them into 16 bits. */
  private readonly unit: number;
  private bytes = new Uint8Array();
  private words = new Int32Array();
  private end: number;

  static suits(scoring: Scoring): boolean {
    return scoring.gapCost === 0 && scoring.refund === 0;
  }

  constructor(private readonly scoring: Scoring) {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BINARY), (character) => character.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    this.exports = exports as unknown as KernelExports;
    this.end = this.exports.TREES.value;
    const losses = [
      scoring.lossMatch,
      scoring.lossMatchPerAtom,
      scoring.lossMismatchCost,
      scoring.lossMismatchCostPerAtom,
    ] as const;
    const fragments = [scoring.fragmentMatch, scoring.fragmentMatchPerAtom, scoring.fragmentMismatchCost] as const;
    const unit = [...losses, ...fragments, scoring.joinCost].reduce(greatestCommonDivisor) || 1;
    this.exports.setLossScores(losses[0] / unit, losses[1] / unit, losses[2] / unit, losses[3] / unit);
    this.exports.setFragmentScores(fragments[0] / unit, fragments[1] / unit, fragments[2] / unit);
    this.exports.setRules(scoring.local, scoring.joins, scoring.joinCost / unit);
    this.unit = unit;
  }

  /** Copies a tree into the kernel's memory and returns its address, or DECLINED. */
  store(tree: IndexedTree): number {
    if (!this.fits(tree)) return DECLINED;
    const { formulas } = this.scoring;
    const address = this.reserve(tree.size * NODE_BYTES);
    const { bytes, words } = this;
    for (let node = 0; node < tree.size; node++) {
      const start = address + node * NODE_BYTES;
      bytes.set(formulas.heavyCounts(tree.fragment[node]), start);
      let at = (start + ELEMENT_BYTES) / 4;
      words[at++] = formulas.heavyAtoms[tree.fragment[node]];
      words[at++] = tree.fragment[node];
      words[at++] = tree.loss[node];
      words[at++] = tree.joinedLoss[node];
      words[at++] = tree.parent[node];
      words[at++] = tree.end[node];
      words[at++] = tree.children[node].length;
      words[at] = node === 0 ? 0 : tree.children[tree.parent[node]].indexOf(node);
    }
    return address;
  }

  /**
   * The optimal score of two stored trees, or DECLINED. It is fastest while `a` stays the same. The work depends on
   * the order of the pair, so both orders are tried, and the outcome does not.
   */
  align(a: number, b: number): number {
    if (a === DECLINED || b === DECLINED) return DECLINED;
    let score = this.exports.align(b, a, STEP_BUDGET);
    if (score === DECLINED) score = this.exports.align(a, b, STEP_BUDGET);
    return score === DECLINED ? DECLINED : score * this.unit;
  }

  private fits(tree: IndexedTree): boolean {
    const { formulas } = this.scoring;
    const root = formulas.heavyCounts(tree.fragment[0]);
    const maxDegree = this.exports.MAX_DEGREE.value;
    return (
      tree.size <= this.exports.MAX_NODES.value &&
      root.length <= ELEMENT_BYTES &&
      root.every((count) => count <= MAX_ATOMS) &&
      tree.children.every(({ length }) => length <= maxDegree) &&
      tree.loss.every((loss, node) => node === 0 || !formulas.gainsHeavyAtoms(loss)) &&
      this.scoring.ceiling(tree) <= MAX_SCORE * this.unit
    );
  }

  private reserve(size: number): number {
    this.end += size;
    if (this.end > this.bytes.length) {
      const missing = Math.max(0, this.end - this.memory.buffer.byteLength);
      this.memory.grow(Math.ceil(missing / PAGE_BYTES) + 16);
      this.bytes = new Uint8Array(this.memory.buffer);
      this.words = new Int32Array(this.memory.buffer);
    }
    return this.end - size;
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
