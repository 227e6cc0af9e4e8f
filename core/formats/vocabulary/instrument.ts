import type { Fields } from './fields.js';

const ORBITRAP = /orbi|exactive|exploris|astral|fusion|lumos|(?:\b|it|q)-?ft|icr\b|fourier|\bhcd\b/i;
const TIME_OF_FLIGHT = /tof|time.of.flight|maxis|impact|synapt|qstar/i;
const UNIT_RESOLUTION = /\b(?:qqq?|q?it|itms|qtrap|ion ?trap|triple ?quad\w*)\b/i;

/** The class of mass analyser that a record names. A hybrid counts as its accurate half. */
export function analyserOf(fields: Fields): 'orbitrap' | 'qtof' | 'unit resolution' | undefined {
  const type = fields.get('instrumentType') ?? '';
  for (const text of [type, fields.get('instrument') ?? '']) {
    if (TIME_OF_FLIGHT.test(text)) return 'qtof';
    if (ORBITRAP.test(text)) return 'orbitrap';
  }
  return UNIT_RESOLUTION.test(type) ? 'unit resolution' : undefined;
}
