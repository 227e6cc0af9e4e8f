import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decomposeChno } from '../../../core/chemistry/decompose.js';
import { monoisotopicMass } from '../../../core/chemistry/formula.js';

const bounds = (most: number) => fc.tuple(fc.nat(2), fc.nat(most)).map(([min, more]) => ({ min, max: min + more }));

test('decomposition equals trying every formula', () => {
  let found = 0;
  fc.assert(
    fc.property(
      fc.tuple(bounds(14), bounds(150), bounds(3), bounds(4)),
      fc.integer({ min: 0, max: 3e5 }).map((milli) => milli / 1000 + 1.234e-5),
      fc.constantFrom(0.004, 0.05, 1.3),
      ([c, h, n, o], low, width) => {
        const expected = [];
        for (let C = c.min; C <= c.max; C++)
          for (let H = h.min; H <= h.max; H++)
            for (let N = n.min; N <= n.max; N++)
              for (let O = o.min; O <= o.max; O++) {
                const mass = monoisotopicMass({ C, H, N, O });
                if (mass >= low && mass <= low + width) expected.push([C, H, N, O].join());
              }
        const actual = [];
        const [min, max] = [[c, h, n, o].map((b) => b.min), [c, h, n, o].map((b) => b.max)];
        decomposeChno(low, low + width, min, max, (...counts) => actual.push(counts.join()));
        expect(actual.sort()).toEqual(expected.sort());
        found += expected.length;
      },
    ),
  );
  expect(found).toBeGreaterThan(100);
});
