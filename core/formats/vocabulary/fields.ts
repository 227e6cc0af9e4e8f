import { LIMITS } from '../limits.js';

/** What a record can state, and the keys that programs use for it: letters and digits only, the most trusted first. */
const KEYS = {
  featureId: ['featureid'],
  accession: ['accession', 'spectrumid', 'db', 'identifier', 'nistno', 'id'],
  name: ['name', 'compoundname', 'compound', 'title', 'recordtitle'],
  precursorMz: ['pepmass', 'precursormz', 'selectedionmz', 'precursormass', 'precursor', 'parent'],
  isolationTarget: ['isolationwindowtargetmz'],
  adduct: ['adduct', 'precursortype', 'precursoriontype', 'iontype', 'adductionname', 'ion'],
  charge: ['charge', 'precursorcharge', 'chargestate'],
  polarity: ['ionmode', 'polarity', 'ionizationmode', 'ionisationmode', 'scanpolarity'],
  level: ['mslevel', 'mstype'],
  /** A level in NIST's files, `Centroid` or `Profile` in MS-DIAL's, `CORRELATED MS` in MZmine's. */
  spectrumType: ['spectrumtype', 'spectype'],
  energy: ['collisionenergy', 'collisionenergies', 'collision', 'colenergy', 'ce', 'nce', 'energy'],
  formula: ['formula', 'molecularformula', 'chemicalformula'],
  /** Computed from a structure, not stated. */
  structureFormula: ['formulainchi', 'formulasmiles'],
  smiles: ['smiles', 'canonicalsmiles', 'isomericsmiles', 'computedsmiles'],
  inchi: ['inchi', 'iupac', 'computedinchi'],
  inchikey: ['inchikey', 'inchikeysmiles', 'inchikeyinchi', 'inchiaux'],
  timeInSeconds: ['rtinseconds', 'retentiontimeseconds'],
  timeInMinutes: ['rtinminutes'],
  time: ['retentiontime', 'rt', 'retention', 'scanstarttime'],
  instrumentType: ['instrumenttype', 'msmassanalyzer', 'sourceinstrument', 'instrumentation'],
  instrument: ['instrument', 'instrumentmodel', 'msmodel'],
  laboratory: ['laboratory'],
  license: ['license', 'licence'],
  deprecated: ['deprecated'],
  peakCount: ['numpeaks', 'numpeak', 'numberofpeaks'],
  comment: ['comments', 'comment'],
} as const;

export type Field = keyof typeof KEYS;

interface Meaning {
  field: Field;
  rank: number;
}

const MEANINGS = new Map<string, Meaning>(
  Object.entries(KEYS).flatMap(([field, keys]) => keys.map((key, rank) => [key, { field: field as Field, rank }])),
);
const FALLBACK_RANK = 100;
const MISSING = /^(?:n\/?a|nan|null|none|unknown|undefined|-|\?)?$/i;

/** Files repeat a few spellings millions of times. */
const spellings = new Map<string, Meaning | null>();

function meaningOf(key: string): Meaning | null {
  let meaning = spellings.get(key);
  if (meaning === undefined) {
    meaning = MEANINGS.get(key.toLowerCase().replace(/[^a-z0-9]/g, '')) ?? null;
    if (spellings.size > 500) spellings.clear();
    if (key.length < 40) spellings.set(key, meaning);
  }
  return meaning;
}

export function fieldOf(key: string): Field | undefined {
  return meaningOf(key)?.field;
}

function unquote(text: string): string {
  return text.startsWith('"') && text.indexOf('"', 1) === text.length - 1 ? text.slice(1, -1).trim() : text;
}

/** A record's metadata as text, in the one vocabulary of all formats. Missing values and unknown keys are left out. */
export class Fields {
  private readonly entries = new Map<Field, { text: string; rank: number }>();

  /** `defaults` answer for whatever this record does not state. */
  constructor(private readonly defaults?: Fields) {}

  get(field: Field): string | undefined {
    return this.entries.get(field)?.text ?? this.defaults?.get(field);
  }

  /** Whether the record itself, and not its defaults, has the field. */
  states(field: Field): boolean {
    return this.entries.has(field);
  }

  /** Takes a key in the file's spelling. Of two values the more trusted key's stays, and then the first. */
  add(key: string, text: string): void {
    const meaning = meaningOf(key);
    if (meaning) this.store(meaning.field, text, meaning.rank);
  }

  /** Like `add`, for a value that any other statement overrides. */
  addFallback(key: string, text: string): void {
    const meaning = meaningOf(key);
    if (meaning) this.store(meaning.field, text, FALLBACK_RANK + meaning.rank);
  }

  /** Overrides what was there. */
  set(field: Field, text: string): void {
    this.entries.delete(field);
    this.store(field, text, 0);
  }

  private store(field: Field, given: string, rank: number): void {
    if ((this.entries.get(field)?.rank ?? Infinity) <= rank) return;
    const text = unquote(given.trim()).slice(0, LIMITS.valueLength);
    if (!MISSING.test(text) || (field === 'polarity' && text === '-')) this.entries.set(field, { text, rank });
  }
}
