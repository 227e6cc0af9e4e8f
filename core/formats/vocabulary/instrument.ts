import { memoize } from '../strings.js';
import type { Fields } from './fields.js';

const ORBITRAP = /orbi|exactive|exploris|astral|\bfusion|lumos|(?:\b|it|q)-?ft|icr\b|fourier|\bhcd\b/i;
const TIME_OF_FLIGHT = /tof|time.of.flight|maxis|impact|synapt|qstar/i;
const UNIT_RESOLUTION = /\b(?:qqq?|q?it|itms|qtrap|ion ?trap|triple ?quad\w*)\b/i;

type Analyser = 'orbitrap' | 'qtof' | 'unit resolution';

const classify = memoize((text): Analyser | undefined => {
  if (TIME_OF_FLIGHT.test(text)) return 'qtof';
  if (ORBITRAP.test(text)) return 'orbitrap';
  return UNIT_RESOLUTION.test(text) ? 'unit resolution' : undefined;
});

/** The class of mass analyser that a record names. A hybrid counts as its accurate half. */
export function analyserOf(fields: Fields): Analyser | undefined {
  const byType = classify(fields.get('instrumentType') ?? '');
  if (byType === 'orbitrap' || byType === 'qtof') return byType;
  return classify(fields.get('instrument') ?? '') ?? byType;
}
