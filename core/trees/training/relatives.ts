import { addFormulas, type Formula, monoisotopicMass, rdbe } from '../../chemistry/formula.js';
import type { Random } from '../../random.js';
import { ACYLS, CHAIN_STEPS, CONJUGATES, DECORATIONS, FATTY_ACYLS, RESIDUES, SUGARS } from './building-blocks.js';
import { between, pick } from './sampling.js';

/** A molecule made up from one of the library's. */
export interface Relative<T> {
  core: T;
  /** A change to the core's skeleton, which its larger fragments keep. */
  decoration: Formula;
  /** Groups that fall off whole, innermost first. */
  groups: Formula[];
  formula: Formula;
}

const HEAVIEST_RELATIVE = 1500;

/**
 * Open libraries hold mostly drugs and pesticides. So that the model also expects what organisms make, it is shown
 * glycosides, esters, terpenoids, dimers, peptides and lipids built on the library's own molecules.
 */
export function createRelativeSampler<T extends { molecule: Formula }>(
  library: T[],
  random: Random,
): () => Relative<T> {
  const where = (test: (molecule: Formula) => boolean): T[] => {
    const some = library.filter(({ molecule }) => test(molecule));
    return some.length > 0 ? some : library;
  };
  const only = (molecule: Formula, symbols: string): boolean => Object.keys(molecule).every((s) => symbols.includes(s));
  const oxygenated = where((m) => only(m, 'CHO') && m.C >= 9 && m.O >= 2 && rdbe(m) >= 3);
  const phenolic = where((m) => only(m, 'CHO') && m.C >= 13 && m.C <= 22 && m.O >= 3 && m.H <= m.C);
  const terpenoid = where((m) => only(m, 'CHO') && m.C >= 15 && m.H >= 1.25 * m.C && rdbe(m) >= 4);
  const alkaloid = where((m) => only(m, 'CHNO') && m.C >= 10 && m.N <= 2 && m.O >= 1 && rdbe(m) >= 4);
  const amino = where((m) => only(m, 'CHNO') && m.N >= 1 && m.O >= 2 && m.H >= 1.1 * m.C);
  const lipid = where((m) => only(m, 'CHNOP') && m.C >= 18 && m.H >= 1.65 * m.C && m.O >= 2 && (m.N ?? 0) <= 2);
  const draw = (items: Formula[], least: number, most: number): Formula[] =>
    Array.from({ length: between(random, least, most) }, () => pick(random, items));
  const sum = (parts: Formula[]): Formula => parts.reduce((a, b) => addFormulas(a, b), {});
  const natural = (): T =>
    pick(random, pick(random, [oxygenated, oxygenated, phenolic, terpenoid, terpenoid, alkaloid]));
  const sugars = (most: number): Formula[] => [...draw(SUGARS, 1, most), ...(random() < 0.35 ? draw(ACYLS, 1, 2) : [])];
  const oxidised = (most: number): Formula => ({ O: between(random, 1, most) });
  const less = (part: Formula): Formula => addFormulas({}, part, -1);
  const joined = (core: T): Formula => addFormulas(core.molecule, { H: -2 });
  const isoprenes = (core: T): Formula => {
    const units = Math.max(0, Math.round((30 - core.molecule.C) / 5));
    return units > 0 ? { C: 5 * units, H: 8 * units } : {};
  };

  type Recipe = () => [core: T, decorations: Formula[], groups: Formula[]];
  const saponin: Recipe = () => {
    const core = pick(random, terpenoid);
    return [core, [isoprenes(core), ...draw(DECORATIONS, 0, 2)], random() < 0.8 ? sugars(6) : []];
  };
  const shares: [share: number, Recipe][] = [
    [4, () => [natural(), draw(DECORATIONS, 0, 2), sugars(2)]],
    [3, () => [pick(random, phenolic), [...draw(DECORATIONS, 0, 1), oxidised(3)], sugars(3)]],
    [3, saponin],
    [3, () => [natural(), [...draw(DECORATIONS, 1, 4), oxidised(4)], draw(ACYLS, 0, 4)]],
    [3, () => [natural(), draw(DECORATIONS, 1, 4), []]],
    [2, () => [pick(random, alkaloid), draw(DECORATIONS, 1, 6), draw(ACYLS, 0, 1)]],
    [1, () => [natural(), draw(DECORATIONS, 0, 2), [joined(natural())]]],
    [1, () => [pick(random, phenolic), [oxidised(4)], [joined(pick(random, phenolic)), ...draw(ACYLS, 0, 1)]]],
    [2, () => [pick(random, amino), draw(DECORATIONS, 0, 3), draw(RESIDUES, 1, 7)]],
    [
      1,
      () => [pick(random, random() < 0.5 ? amino : oxygenated), [], [...draw(SUGARS, 0, 1), ...draw(CONJUGATES, 1, 1)]],
    ],
    [2, () => [pick(random, lipid), [...draw(CHAIN_STEPS, 0, 5), ...draw(CHAIN_STEPS, 0, 2).map(less)], []]],
    [1, () => [pick(random, lipid), [...draw(CHAIN_STEPS, 0, 3), less(pick(random, FATTY_ACYLS))], []]],
  ];
  const recipes = shares.flatMap(([share, recipe]) => new Array<Recipe>(share).fill(recipe));
  return () => {
    for (let attempt = 0; attempt < 10; attempt++) {
      const [core, decorations, groups] = pick(random, recipes)();
      const decoration = sum(decorations);
      const formula = sum([core.molecule, decoration, ...groups]);
      const possible = Object.values(formula).every((count) => count > 0) && rdbe(formula) >= 0 && formula.C >= 6;
      if (possible && monoisotopicMass(formula) <= HEAVIEST_RELATIVE) return { core, decoration, groups, formula };
    }
    const core = pick(random, library);
    return { core, decoration: {}, groups: [], formula: core.molecule };
  };
}
