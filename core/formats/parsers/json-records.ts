import { LIMITS } from '../limits.js';
import { newRecord, type Sink, type SpectrumRecord } from '../record.js';
import { quote } from '../strings.js';
import { readJsonTree } from '../trees/sirius-json.js';
import { fieldOf, type Fields } from '../vocabulary/fields.js';
import { addMembers, isObject, type JsonObject, numberOf, objectOf, objectsOf, textOf } from './json-values.js';
import { addPeak } from './peak-lines.js';

/** Tells the kinds of JSON record apart: a tree, a MoNA record, a GNPS record, or a wrapper around a list of them. */
export function readJsonRecords(value: unknown, position: string, sink: Sink): void {
  const object = objectOf(value);
  if ('fragments' in object) return sink.tree(readJsonTree(object, position));
  const peaks = peaksIn(object) ?? peaksIn(objectOf(object.spectruminfo));
  if (peaks !== undefined) return sink.spectrum(readSpectrum(object, peaks, position));

  const wrapped = objectsOf(object.spectra ?? object.trees ?? object.records ?? object.data);
  wrapped.forEach((item, index) => readJsonRecords(item, `${position}, item ${index + 1}`, sink));
  if (wrapped.length === 0) sink.lost({ position, reason: 'unknown format: JSON that holds neither peaks nor a tree' });
}

function peaksIn(object: JsonObject): unknown {
  const { mz, intensity = object.intensities } = object;
  if (Array.isArray(mz) && Array.isArray(intensity)) return mz.map((value, at): unknown[] => [value, intensity[at]]);
  return object.peaks_json ?? object.peaks ?? (typeof object.spectrum === 'string' ? object.spectrum : undefined);
}

function readSpectrum(object: JsonObject, peaks: unknown, position: string): SpectrumRecord {
  const record = newRecord(position);
  const { fields } = record;
  if (Array.isArray(object.metaData)) addMonaFields(fields, object);
  else addGnpsFields(fields, object);

  for (const peak of listPeaks(peaks)) {
    const [mz, intensity] = isObject(peak) ? [peak.mz, peak.intensity] : Array.isArray(peak) ? (peak as unknown[]) : [];
    if (!addPeak(record, numberOf(mz), numberOf(intensity)) && record.faults.length < LIMITS.listedFaults) {
      record.faults.push({ position, reason: `damaged peak: ${quote(JSON.stringify(peak))}` });
    }
  }
  return record;
}

/** Real arrays, GNPS's `"[[mz,intensity],…]"` or MoNA's `"mz:intensity …"`. */
function listPeaks(peaks: unknown): unknown[] {
  if (typeof peaks !== 'string') return Array.isArray(peaks) ? peaks : [];
  const pairs = peaks.includes('[') ? peaks.split(/[[\]]/) : peaks.split(/\s+/);
  return pairs.filter((pair) => /\d/.test(pair)).map((pair) => pair.split(/[,:]/));
}

/** The newest annotation is the current one. */
function addGnpsFields(fields: Fields, object: JsonObject): void {
  const created = (annotation: JsonObject): string => textOf(annotation.create_time) ?? '';
  const annotations = objectsOf(object.annotations);
  const newest = annotations.reduce((best, next) => (created(next) >= created(best) ? next : best), {});
  for (const part of [object, object.spectruminfo, newest, object.metadata]) addMembers(fields, objectOf(part));
}

function addMonaFields(fields: Fields, object: JsonObject): void {
  const [compound = {}] = objectsOf(object.compound);
  fields.add('accession', textOf(object.id) ?? '');
  fields.add('name', textOf(objectsOf(compound.names)[0]?.name) ?? '');
  fields.add('laboratory', textOf(objectOf(object.submitter).institution) ?? '');
  addMembers(fields, { inchi: compound.inchi, inchikey: compound.inchiKey });
  for (const { name, value, unit } of [...objectsOf(object.metaData), ...objectsOf(compound.metaData)]) {
    const key = textOf(name) ?? '';
    // MoNA's bare times are minutes, unlike those of matchms.
    fields.add(key, `${textOf(value) ?? ''} ${textOf(unit) ?? (fieldOf(key) === 'time' ? 'min' : '')}`);
  }
}
