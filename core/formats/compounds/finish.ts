import { adductNamed } from '../../chemistry/adducts.js';
import { quote } from '../strings.js';
import { polarityName } from '../vocabulary/ion.js';
import { isRounded, roundingError } from '../vocabulary/quantities.js';
import type { Group } from './groups.js';
import { strongestNear } from './peaks.js';
import { calculatedMz } from './scan.js';

/** Replaces a rounded precursor by the stated formula's m/z if that fits, or else by the peak that it stands for. */
function sharpenPrecursor(group: Group): string | undefined {
  if (!isRounded(group)) return undefined;
  const { precursorMz: stated, ms1, ms2, formula } = group.compound;
  const tolerance = roundingError(group);
  const adduct = adductNamed(group.compound.adduct ?? '');
  const calculated = formula && adduct ? calculatedMz(formula, adduct) : NaN;
  const fits = Math.abs(calculated - stated) <= tolerance;
  const better = fits
    ? calculated
    : (strongestNear(ms1 ? [ms1] : [], stated, tolerance) ?? strongestNear(ms2, stated, tolerance));
  if (better === undefined) return `rounded precursor m/z: ${stated} may be too coarse to find the formula`;
  if (better === stated) return undefined;
  group.compound.precursorMz = better;
  return `rounded precursor m/z: ${stated} is replaced by the ${fits ? 'calculated' : 'measured'} ${better}`;
}

function statedDefault({ compound, isPolarityStated }: Group): string | undefined {
  if (compound.adduct !== undefined) return undefined;
  const search = `${compound.polarity === 1 ? '[M+H]+' : '[M-H]-'} and the other usual adducts are searched`;
  const mode = polarityName(compound.polarity);
  return isPolarityStated
    ? `no adduct stated: ${search}`
    : `no adduct or polarity stated: ${mode} by default; ${search}`;
}

/** Western words have few accents in a row; Cyrillic or Chinese bytes read as Windows-1252 have nothing else. */
function garbledName({ compound: { name = '' } }: Group): string | undefined {
  return /[¡-ÿ]{4}/.test(name)
    ? `garbled name: ${quote(name)} may be in another code page; save the file as UTF-8`
    : undefined;
}

/** Completes a compound once all its records are in. Returns what the user should know about it. */
export function finishCompound(group: Group): string[] {
  return [sharpenPrecursor(group), statedDefault(group), garbledName(group)].filter((warning) => warning !== undefined);
}

/** The first to claim an id keeps it. Later ones add their precursor m/z, which other records do not change. */
export function makeIdsUnique(items: { id: string; precursorMz: number }[]): void {
  // Tables show a tab or a line break as a blank, so ids must differ in more than that.
  for (const item of items) item.id = item.id.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
  const taken = new Set<string>();
  const repeats = items.filter(({ id }) => taken.size === taken.add(id).size);
  const counts = new Map<string, number>();
  for (const item of repeats) {
    const base = `${item.id}_${item.precursorMz.toFixed(4)}`;
    let count = counts.get(base) ?? 1;
    for (item.id = base; taken.has(item.id);) item.id = `${base}_${++count}`;
    counts.set(base, count);
    taken.add(item.id);
  }
}
