import { memoize } from '../strings.js';
import type { Fields } from './fields.js';

const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const GROUPED_BY_COMMAS = /^\d{1,3}(?:(?:[,'’]\d{3})+\.\d*|(?:,\d{3}){2,}|(?:['’]\d{3})+)$/;
const GROUPED_BY_POINTS = /^\d{1,3}(?:(?:\.\d{3})+,\d+|(?:\.\d{3}){2,})$/;

/** The whole text as a finite number. A lone comma is a decimal comma: `281,2013` is 281.2013. */
export function parseNumber(text: string): number | undefined {
  let value = NaN;
  if (PLAIN.test(text)) value = Number(text.replace(',', '.'));
  else if (GROUPED_BY_COMMAS.test(text)) value = Number(text.replace(/[,'’]/g, ''));
  else if (GROUPED_BY_POINTS.test(text)) value = Number(text.replaceAll('.', '').replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export interface Precursor {
  mz: number;
  /** As written; it tells how far the value was rounded. */
  decimals: number;
}

/** Two decimals are off by up to 25 ppm at m/z 200, which no formula search survives. */
export function isRounded({ decimals }: { decimals: number }): boolean {
  return decimals <= 2;
}

/** How far the true m/z can lie from a value that was rounded or cut off. */
export function roundingError({ decimals }: { decimals: number }): number {
  return Math.min(0.5, 10 ** -decimals);
}

/** The first of `281.2013 5400` (with an intensity) or `764.52/690.15` (a chain). */
export function parsePrecursor(text: string): Precursor | undefined {
  const plain = /^\d{1,9}\.(\d+)(?: |$)/.exec(text);
  if (plain && parseFloat(text) > 0) return { mz: parseFloat(text), decimals: plain[1].length };
  const [first] = text
    .replace(/^[[(]|^m\/z\s*/i, '')
    .split(/[\s/;\])]|,\s|m\/z|(?<=\.\d{4,20}),|(?<=\.\d{1,3}),(?=\d+\.)/, 1);
  const mz = parseNumber(first);
  if (mz === undefined || mz <= 0) return undefined;
  const [, fraction = '', exponent = '0'] = /[.,](\d*)(?:e([+-]?\d+))?$/i.exec(first) ?? [];
  return { mz, decimals: Math.max(0, fraction.length - Number(exponent)) };
}

/** The mean of the stated numbers, so the middle of a ramp or of steps. */
export const parseEnergy = memoize((text): number | undefined => {
  // "35% (20 eV)" gives one energy twice; "20,30,40" is a list, but "21,5" is a number.
  const stated = text.replace(/(?<=\d[^(]{0,12})\(.*/, '').replace(/^([^,.]*\d),(\d(?!\d)[^,]*)$/, '$1.$2');
  const numbers = stated.match(/\d{1,6}(?:\.\d+)?/g)?.map(Number);
  return numbers && numbers.reduce((sum, value) => sum + value) / numbers.length;
});

/** `unitSeconds` is the format's custom for a time without a unit. */
export function retentionSecondsOf(fields: Fields, unitSeconds: number): number | undefined {
  return (
    parseTime(fields.get('timeInSeconds'), 1) ??
    parseTime(fields.get('timeInMinutes'), 60) ??
    parseTime(fields.get('time'), unitSeconds)
  );
}

function parseTime(text: string | undefined, unitSeconds: number): number | undefined {
  if (text === undefined) return undefined;
  const duration = /^P(?:0D)?T(?:(\d+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?$/.exec(text);
  if (duration) return duration.slice(1).reduce((sum, part) => sum * 60 + (parseNumber(part ?? '') ?? 0), 0);
  const [, digits = '', unit] = /^([\d.,]+(?:e[+-]?\d+)?)\s*(ms|milli|m|s|h)?/i.exec(text) ?? [];
  const value = parseNumber(digits);
  const factor = { ms: 0.001, milli: 0.001, s: 1, m: 60, h: 3600 }[unit?.toLowerCase()] ?? unitSeconds;
  return value === undefined ? undefined : Math.round(value * factor * 1e6) / 1e6;
}

/** 1, 2, 3…; 2 where nothing is stated; NaN for `MSn` and whatever else names no level. */
export function levelOf(fields: Fields): number {
  const stated = fields.get('level');
  if (stated !== undefined) return parseLevel(stated);
  const type = fields.get('spectrumType') ?? '';
  if (/^ms[\dn/]*(?:ms)?$/i.test(type)) return parseLevel(type);
  return /^correlated/i.test(type) ? 1 : 2;
}

const parseLevel = memoize((stated): number => {
  if (/^ms\s?[/-]?ms$/i.test(stated)) return 2;
  if (/^ms$/i.test(stated)) return 1;
  return Number(/^(?:ms)?\s*(\d+)(?:[.,]0*)?$/i.exec(stated)?.[1]);
});
