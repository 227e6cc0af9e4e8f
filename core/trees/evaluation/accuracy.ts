import { adductNamed, IONIZATIONS } from '../../chemistry/adducts.js';
import { addFormulas, formatFormula, parseFormula } from '../../chemistry/formula.js';
import type { FormulaCandidate } from '../tree.js';

/** A compound's known answer, and what it is grouped by. */
export interface Truth {
  /** In Hill order. */
  formula: string;
  adduct?: string;
  instrument?: string;
  curated?: string;
  precursorMz?: number;
}

export interface Trial {
  truth: Truth;
  /** Best first; empty where there was no answer, which counts as wrong. */
  candidates: FormulaCandidate[];
  /** The same without any fragment peak. */
  baseline: FormulaCandidate[];
}

/** All but `compounds` are shares of the group. */
export interface Accuracy {
  group: string;
  compounds: number;
  top1: number;
  top5: number;
  /** The first candidate is the right ion, even if it divides into molecule and adduct wrongly. */
  ionTop1: number;
  baselineTop1: number;
  baselineTop5: number;
}

export interface Evaluation {
  groups: Accuracy[];
  /** How often the first candidate is right, by the probability that it was given. */
  calibration: { from: number; to: number; compounds: number; meanProbability: number; right: number }[];
  unanswered: number;
  reportedTrees: number;
  exactTrees: number;
}

const PROBABILITY_BANDS = [
  [0.9, 1],
  [0.7, 0.9],
  [0.5, 0.7],
  [0, 0.5],
];

export function evaluate(trials: Trial[]): Evaluation {
  const reported = trials.flatMap(({ candidates }) => candidates);
  return {
    groups: groupsOf(trials).map(([group, members]) => ({
      group,
      compounds: members.length,
      top1: mean(members, ({ truth, candidates }) => +isAmong(truth, candidates, 1)),
      top5: mean(members, ({ truth, candidates }) => +isAmong(truth, candidates, 5)),
      ionTop1: mean(members, ({ truth, candidates }) => +isRightIon(truth, candidates.at(0))),
      baselineTop1: mean(members, ({ truth, baseline }) => +isAmong(truth, baseline, 1)),
      baselineTop5: mean(members, ({ truth, baseline }) => +isAmong(truth, baseline, 5)),
    })),
    calibration: PROBABILITY_BANDS.flatMap(([from, to]) => {
      const probability = ({ candidates }: Trial): number => candidates.at(0)?.probability ?? NaN;
      const members = trials.filter((trial) => probability(trial) >= from && (probability(trial) < to || to === 1));
      if (members.length === 0) return [];
      const right = mean(members, ({ truth, candidates }) => +isAmong(truth, candidates, 1));
      return [{ from, to, compounds: members.length, meanProbability: mean(members, probability), right }];
    }),
    unanswered: trials.filter(({ candidates }) => candidates.length === 0).length,
    reportedTrees: reported.length,
    exactTrees: reported.filter(({ exact }) => exact).length,
  };
}

function groupsOf(trials: Trial[]): [string, Trial[]][] {
  const where = (test: (truth: Truth) => boolean): Trial[] => trials.filter(({ truth }) => test(truth));
  const by = (label: string, field: 'curated' | 'instrument' | 'adduct'): [string, Trial[]][] =>
    [...new Set(trials.flatMap(({ truth }) => truth[field] ?? []))]
      .sort()
      .map((value) => [label + value, where((truth) => truth[field] === value)]);
  const groups: [string, Trial[]][] = [
    ['all', trials],
    ...by('peaks_curated=', 'curated'),
    ['m/z < 300', where(({ precursorMz = NaN }) => precursorMz < 300)],
    ['m/z 300-500', where(({ precursorMz = NaN }) => precursorMz >= 300 && precursorMz < 500)],
    ['m/z >= 500', where(({ precursorMz = NaN }) => precursorMz >= 500)],
    ...by('', 'instrument'),
    ...by('', 'adduct'),
  ];
  return groups.filter(([, members]) => members.length > 0);
}

function mean<Item>(items: Item[], valueOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + valueOf(item), 0) / items.length;
}

function isAmong(truth: Truth, candidates: FormulaCandidate[], first: number): boolean {
  return candidates.slice(0, first).some(({ formula }) => formula === truth.formula);
}

function isRightIon(truth: Truth, candidate?: FormulaCandidate): boolean {
  if (!candidate) return false;
  const expected = ionFormula(truth.formula, truth.adduct ?? candidate.adduct);
  return candidate.formula === truth.formula || ionFormula(candidate.formula, candidate.adduct) === expected;
}

function ionFormula(molecule: string, adductName: string): string {
  const adduct = adductNamed(adductName);
  if (!adduct) return `${molecule} ${adductName}`;
  const root = addFormulas(parseFormula(molecule), adduct.modification);
  return formatFormula(addFormulas(root, IONIZATIONS[adduct.ionization].atoms));
}
