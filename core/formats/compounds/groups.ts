import type { Compound, Peaks } from '../../compound.js';
import { detach } from '../strings.js';
import type { Scan } from './scan.js';
import type { Tie } from './ties.js';

/** A compound while its spectra are being collected. */
export interface Group {
  compound: Compound;
  key: string;
  /** Of the compound's precursor m/z, as written. */
  decimals: number;
  isPolarityStated: boolean;
  latestSeconds?: number;
  /** The summed intensity of the strongest scan so far. */
  strongest: number;
}

/** A run revisits one nominal mass thousands of times; only the latest groups can still grow. */
const OPEN_GROUPS_PER_BIN = 64;

function agree<Value>(a: Value | undefined, b: Value | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

function moveToEnd(bin: Group[], at: number): Group {
  if (at < bin.length - 1) bin.push(...bin.splice(at, 1));
  return bin[bin.length - 1];
}

function skeletonOf(inchikey: string | undefined): string | undefined {
  return inchikey?.slice(0, 14);
}

/** In a run, a compound has the precursor, time and isotope pattern of its strongest scan. */
export function followApex(group: Group, scan: Scan, pattern: Peaks | undefined): void {
  const { compound } = group;
  const strength = scan.spectrum.intensity.reduce((sum, value) => sum + value, 0);
  if (strength > group.strongest) {
    group.strongest = strength;
    group.decimals = scan.precursor.decimals;
    compound.precursorMz = scan.precursor.mz;
    compound.retentionTimeSeconds = scan.entry.seconds;
    compound.ms1 = pattern ?? compound.ms1;
  }
  compound.ms1 ??= pattern;
}

/** Sorts MS2 scans into compounds, in the order of their first scans. */
export class Groups {
  readonly all: Group[] = [];
  /** By tie and nominal precursor mass; the group that grew last comes last. */
  private readonly bins = new Map<string, Group[]>();

  constructor(private readonly merges: boolean) {}

  /** The scan's compound, which learns the labels that it lacked. The caller adds the peaks. */
  place(scan: Scan, tie: Tie): Group {
    const group = (this.merges ? this.find(scan, tie) : undefined) ?? this.open(scan, tie);
    const { compound } = group;
    const { fields } = scan.entry.record;
    if (scan.precursor.decimals > group.decimals && group.decimals < 4) {
      compound.precursorMz = scan.precursor.mz;
      group.decimals = scan.precursor.decimals;
    }
    if (scan.entry.ion.polarity) compound.polarity = scan.entry.ion.polarity;
    group.isPolarityStated ||= scan.entry.ion.polarity !== undefined;
    group.latestSeconds = scan.entry.seconds ?? group.latestSeconds;
    compound.name ??= detach(fields.get('name'));
    compound.smiles ??= detach(fields.get('smiles'));
    compound.inchikey ??= detach(scan.inchikey);
    compound.retentionTimeSeconds ??= scan.entry.seconds;
    compound.adduct ??= scan.adduct?.name;
    compound.formula ??= scan.formula;
    compound.instrument ??= scan.instrument;
    return group;
  }

  private find(scan: Scan, { key, mzTolerance, secondsTolerance }: Tie): Group | undefined {
    const { mz } = scan.precursor;
    const fits = ({ compound, latestSeconds, isPolarityStated }: Group): boolean =>
      Math.abs(compound.precursorMz - mz) <= mzTolerance &&
      !(Math.abs((latestSeconds ?? NaN) - (scan.entry.seconds ?? NaN)) > secondsTolerance) &&
      agree(isPolarityStated ? compound.polarity : undefined, scan.entry.ion.polarity) &&
      agree(compound.adduct, scan.adduct?.name) &&
      agree(compound.formula, scan.formula) &&
      (compound.inchikey === scan.inchikey || agree(skeletonOf(compound.inchikey), skeletonOf(scan.inchikey)));
    for (let nominal = Math.round(mz - mzTolerance); nominal <= Math.round(mz + mzTolerance); nominal++) {
      const bin = this.bins.get(`${nominal} ${key}`) ?? [];
      const at = bin.findLastIndex(fits);
      if (at >= 0) return moveToEnd(bin, at);
    }
    return undefined;
  }

  private open(scan: Scan, tie: Tie): Group {
    const { mz, decimals } = scan.precursor;
    const compound = {
      id: detach(scan.entry.id),
      source: scan.entry.source,
      precursorMz: mz,
      polarity: 1 as const,
      ms2: [],
    };
    const binKey = detach(`${Math.round(mz)} ${tie.key}`);
    const key = binKey.slice(binKey.indexOf(' ') + 1);
    const group = { compound, key, decimals, isPolarityStated: false, strongest: -1 };
    this.all.push(group);
    const bin = this.bins.get(binKey);
    if (!bin) this.bins.set(binKey, [group]);
    else if (bin.push(group) > OPEN_GROUPS_PER_BIN) bin.shift();
    return group;
  }
}
