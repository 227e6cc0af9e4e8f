import { describe, expect, test } from 'vitest';
import { adductNamed, precursorMzOf } from '../../../core/chemistry/adducts.js';
import { parseFormula } from '../../../core/chemistry/formula.js';
import { seededRandom } from '../../../core/random.js';
import { DEFAULT_MODEL, formatModel, parseModel } from '../../../core/trees/model.js';
import { Network } from '../../../core/trees/scoring/network.js';
import { countTables } from '../../../core/trees/training/count-tables.js';
import { selectExamples } from '../../../core/trees/training/example.js';
import { Learner } from '../../../core/trees/training/learner.js';
import { lessonsFrom } from '../../../core/trees/training/lessons.js';
import { ATRAZINE, CAFFEINE, measured, RUTIN } from '../../support/measurements.js';

describe('a network', () => {
  const random = seededRandom(3);
  const numbers = (length) => Array.from({ length }, () => random() - 0.5);
  const weights = { linear: numbers(5), units: Array.from({ length: 8 }, () => numbers(7)) };
  const features = Float32Array.from(numbers(5));
  const dot = (row) => features.reduce((sum, feature, i) => sum + feature * row[i], 0);

  test('computes its definition', () => {
    const hidden = weights.units.reduce((sum, row) => sum + row[6] * Math.max(0, dot(row) + row[5]), 0);
    expect(new Network(weights).score(features)).toBeCloseTo(dot(weights.linear) + hidden, 12);
  });

  test('has the gradient that finite differences give', () => {
    const learner = new Learner(weights);
    learner.accumulate(features, 0, 2);
    const before = learner.score(features);
    learner.gradient.forEach((slope, i) => {
      learner.weights[i] += 1e-6;
      expect(slope).toBeCloseTo((2 * (learner.score(features) - before)) / 1e-6, 5);
      learner.weights[i] -= 1e-6;
    });
  });
});

test('a loss is common when enough structures show it, however often one does', () => {
  const seen = (structure, losses) => ({ structure, losses, fragments: [], rootLosses: [], molecules: [] });
  const { losses } = countTables([...'abcd'].flatMap((name) => [seen(name, ['C7H8', 'C2']), seen('a', ['C9H8'])]));
  expect(losses.C7H8).toBeGreaterThan(0);
  expect([losses.C9H8, losses.C2]).toEqual([undefined, undefined]);
});

test('training takes open licences only, and labels that fit', () => {
  const licensed = (license) => ({ ...CAFFEINE, ms2: [{ ...CAFFEINE.ms2[0], license }] });
  const open = [undefined, 'CC0', 'CC BY', 'CC-BY 4.0', 'dl-de/by-2-0'].map(licensed);
  const compounds = [...open, ...['CC BY-SA', 'CC BY-NC', 'mine'].map(licensed), { ...CAFFEINE, formula: 'C9H20' }];
  const { examples, leftOut } = selectExamples(compounds, false);
  expect(examples).toHaveLength(5);
  expect([...leftOut.values()]).toEqual([3, 1]);
  expect(selectExamples(compounds, true).examples).toHaveLength(8);
});

test('every simulated lesson has the precursor of its label', () => {
  const library = [CAFFEINE, ATRAZINE, RUTIN, measured('C15H10O7', '[M-H]-', 'C8H4O5 C7H4O4')].map((compound) => ({
    ...compound,
    molecule: parseFormula(compound.formula),
  }));
  const lessons = [...lessonsFrom(new Array(60).fill(library).flat(), library, seededRandom(1))];
  for (const { precursorMz, molecule, adduct } of lessons) {
    expect(Math.abs(precursorMz / precursorMzOf(molecule, adductNamed(adduct)) - 1)).toBeLessThan(40e-6);
  }
  expect(new Set(lessons.map(({ adduct }) => adduct)).size).toBe(9);
});

describe('a model file', () => {
  test('reads back as it was written', () => {
    expect(parseModel(JSON.parse(formatModel(DEFAULT_MODEL)))).toEqual(DEFAULT_MODEL);
  });

  test.each([
    [{ formatVersion: 0 }, /^formatVersion: this program reads version 1/],
    [{ prior: { linear: [1], units: [] } }, /^prior\.linear/],
    [{ losses: { water: 1 } }, /^losses\.water/],
    [{ treeWeight: -1 }, /^treeWeight/],
  ])('is refused after the change %j', (change, message) => {
    expect(() => parseModel({ ...DEFAULT_MODEL, ...change })).toThrow(message);
  });
});
