import { expect, test } from 'vitest';
import { isotopePattern } from '../../../core/chemistry/isotopes.js';

test('two bromine atoms give 1 : 2 : 1, two Da apart', () => {
  const { intensity, offset } = isotopePattern({ Br: 2 });
  const heavy = 49.31 / 50.69;
  [1, 0, 2 * heavy, 0, heavy ** 2].forEach((expected, peak) => expect(intensity[peak]).toBeCloseTo(expected, 3));
  expect(offset[4]).toBeCloseTo(2 * (80.91629 - 78.918337), 5);
});

test('a peak of mixed isotopes lies at their mean mass', () => {
  const { intensity, offset } = isotopePattern({ C: 20, Cl: 1 });
  const [twoCarbons, chlorine] = [190 * (1.07 / 98.93) ** 2, 24.24 / 75.76];
  expect(intensity[2]).toBeCloseTo(twoCarbons + chlorine, 4);
  expect(offset[2]).toBeCloseTo((twoCarbons * 2.00671 + chlorine * 1.99705) / (twoCarbons + chlorine), 5);
});
