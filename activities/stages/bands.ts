import { BandCutter, type BandLimit } from '../../core/plan/tiles.js';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { encodeJson } from '../../storage/codec.js';
import type { WorkStore } from '../../storage/work-store.js';
import { solvedShards } from './formulas.js';
import type { Role } from './job.js';

/** Trees in matrix order, stored together as one side of a tile. */
export interface Band {
  trees: FragmentationTree[];
  /** Each tree's row of the matrix. */
  indices: number[];
  idRanks: number[];
}

export interface StoredBand {
  key: string;
  size: number;
  role: Role;
}

interface Member {
  tree: FragmentationTree;
  index: number;
  idRank: number;
}

/** Cuts the trees into bands of one role each and stores them, in one pass that holds only the open bands. */
export async function storeBands(
  store: WorkStore,
  prefix: string,
  limit: BandLimit,
  weightOf: (tree: FragmentationTree) => number,
): Promise<{ bands: StoredBand[]; treeCount: number }> {
  const bands: StoredBand[] = [];
  const cutters = new Map<Role, BandCutter<Member>>();

  async function keep(role: Role, members: Member[] | undefined): Promise<void> {
    if (!members) return;
    const key = `${prefix}/${bands.length}`;
    bands.push({ key, size: members.length, role });
    const band: Band = {
      trees: members.map(({ tree }) => tree),
      indices: members.map(({ index }) => index),
      idRanks: members.map(({ idRank }) => idRank),
    };
    await store.put(key, encodeJson(band));
  }

  let treeCount = 0;
  for await (const entries of solvedShards(store)) {
    for (const { outcome, role, idRank } of entries) {
      if (!('tree' in outcome)) continue;
      const cutter = cutters.get(role) ?? new BandCutter<Member>(limit);
      cutters.set(role, cutter);
      await keep(role, cutter.add({ tree: outcome.tree, index: treeCount++, idRank }, weightOf(outcome.tree)));
    }
  }
  for (const [role, cutter] of cutters) await keep(role, cutter.close());
  return { bands, treeCount };
}

export function withRole(bands: StoredBand[], ...roles: Role[]): StoredBand[] {
  return bands.filter(({ role }) => roles.includes(role));
}

const joined = new WeakMap<Band, Band & { parts: Band[] }>();

/** The same bands give the same object, so that what was worked out for its trees serves the next shard too. */
export function joinBands(parts: Band[]): Band {
  let whole = joined.get(parts[0]);
  if (whole?.parts.length !== parts.length || whole.parts.some((part, i) => part !== parts[i])) {
    whole = {
      parts,
      trees: parts.flatMap(({ trees }) => trees),
      indices: parts.flatMap(({ indices }) => indices),
      idRanks: parts.flatMap(({ idRanks }) => idRanks),
    };
    joined.set(parts[0], whole);
  }
  return whole;
}
