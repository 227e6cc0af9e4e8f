import { expect, test } from 'vitest';
import { parseElementLimits } from '../../../core/chemistry/element-limits.js';

test.each([
  ['Cl', 0, Infinity],
  ['Cl[2]', 0, 2],
  ['Cl[-2]', 0, 2],
  ['Cl[2-]', 2, Infinity],
  ['Cl[1-3]', 1, 3],
  ['Cl[0]', 0, 0],
])('CH%s allows %d to %d chlorine atoms', (text, min, max) => {
  const any = { min: 0, max: Infinity };
  expect(parseElementLimits(`CH${text}`)).toEqual({ C: any, H: any, Cl: { min, max } });
});

test.each([
  ['', /cannot read/],
  ['CHNO[', /cannot read "\["/],
  ['chno', /cannot read "chno"/],
  ['CHXx', /Xx is not a supported element/],
  ['CHC', /C is given twice/],
  ['CHN[3-1]', /N\[3-1\] allows no count/],
])('"%s" is refused', (text, message) => {
  expect(() => parseElementLimits(text)).toThrow(message);
});
