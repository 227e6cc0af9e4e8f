// Random small molecules, and annotation by trying every set of atoms. Sets are bit masks.
import fc from 'fast-check';
import { formatFormula } from '../../../core/chemistry/formula.js';

const VALENCE = { C: 4, N: 3, O: 2 };
const ENERGY = { CC: 348, CN: 305, CO: 360, NN: 163, NO: 222, OO: 261 };

export const members = (set) => [...Array(31).keys()].filter((atom) => (set >> atom) & 1);

/** Connected, with single bonds, and rings that may be fused or bridged. */
export const molecules = fc
  .tuple(
    fc.array(fc.tuple(fc.constantFrom('C', 'C', 'C', 'N', 'O'), fc.nat()), { minLength: 2, maxLength: 9, size: 'max' }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 4 }),
  )
  .map(([atoms, closures]) => {
    const symbols = atoms.map(([symbol]) => symbol);
    const free = symbols.map((symbol) => VALENCE[symbol]);
    const bonds = [];
    const join = (a, b) => {
      if (a === b || !free[a] || !free[b] || bonds.some((bond) => bond.a === a && bond.b === b)) return;
      bonds.push({ a, b, cost: ENERGY[[symbols[a], symbols[b]].sort().join('')] });
      free[a]--;
      free[b]--;
    };
    for (let atom = 1; atom < atoms.length; atom++) {
      const open = [...Array(atom).keys()].filter((other) => free[other] > 0);
      join(open[atoms[atom][1] % open.length], atom);
    }
    for (const ends of closures) join(...ends.map((end) => end % atoms.length).sort());

    // Writing every bond as a ring closure keeps the atoms in their order.
    const labels = (atom) => bonds.map(({ a, b }, i) => (a === atom || b === atom ? `%${10 + i}` : '')).join('');
    const smiles = symbols.map((symbol, atom) => symbol + labels(atom)).join('.');
    return { symbols, bonds, smiles, all: 2 ** symbols.length - 1, hydrogens: free.reduce((a, b) => a + b) };
  });

export function formulaOf({ symbols }, set, hydrogens = 0) {
  const counts = { H: hydrogens };
  for (const atom of members(set)) counts[symbols[atom]] = (counts[symbols[atom]] ?? 0) + 1;
  return formatFormula(counts);
}

function isConnected({ bonds }, set) {
  let reached = set & -set;
  for (let round = 0; round < bonds.length; round++) {
    for (const { a, b } of bonds) if (reached & ((1 << a) | (1 << b))) reached |= set & ((1 << a) | (1 << b));
  }
  return reached === set;
}

/** The `keep` cheapest with their ties, by cost and then by set. */
export function substructures(molecule, source, formula, maxBrokenBonds, keep = Infinity) {
  const found = [];
  for (let set = source; set > 0; set = (set - 1) & source) {
    if (formulaOf(molecule, set) !== formula || !isConnected(molecule, set)) continue;
    const cut = molecule.bonds.filter(({ a, b }) => (source >> a) & (source >> b) & 1 && ((set >> a) ^ (set >> b)) & 1);
    if (cut.length <= maxBrokenBonds) found.push({ set, cost: cut.reduce((sum, bond) => sum + bond.cost, 0) });
  }
  found.sort((a, b) => a.cost - b.cost || a.set - b.set);
  return found.filter(({ cost }) => cost <= (found[keep - 1]?.cost ?? Infinity));
}

export const UNEXPLAINED = 1e6;

/** The least cost of a fragment and all below it, without memory or bounds. */
export function subtreeCost(molecule, nodes, node, source, maxBrokenBonds, keep) {
  const below = (set) =>
    nodes.reduce(
      (sum, { parent }, child) =>
        sum + (parent === node ? subtreeCost(molecule, nodes, child, set, maxBrokenBonds, keep) : 0),
      0,
    );
  const options = substructures(molecule, source, nodes[node].heavy, maxBrokenBonds, keep);
  return options.length > 0
    ? Math.min(...options.map(({ set, cost }) => cost + below(set)))
    : UNEXPLAINED + below(source);
}

/** A molecule and a tree in which each fragment has up to three atoms fewer than its parent, connected or not. */
export const moleculesWithTrees = fc
  .tuple(molecules, fc.array(fc.tuple(fc.nat(), fc.array(fc.nat(), { maxLength: 3 })), { minLength: 1, maxLength: 5 }))
  .map(([molecule, steps]) => {
    const nodes = [{ parent: -1, set: molecule.all }];
    for (const [pick, losses] of steps) {
      const parent = pick % nodes.length;
      const atoms = members(nodes[parent].set);
      nodes.push({
        parent,
        set: losses.reduce((set, loss) => set & ~(1 << atoms[loss % atoms.length]), nodes[parent].set),
      });
    }
    return { molecule, nodes: nodes.map(({ parent, set }) => ({ parent, heavy: formulaOf(molecule, set) })) };
  });
