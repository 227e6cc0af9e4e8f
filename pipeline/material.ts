import type { Compound, Labels, Measurement, Notice } from '../core/compound.js';
import { FragtreeError } from '../core/errors.js';
import type { FragmentationTree, Identification } from '../core/trees/tree.js';
import { digestOf } from '../storage/codec.js';
import { readInputs } from '../storage/input/read-inputs.js';
import { openRun, type Run } from '../storage/run-reader.js';
import type { Material, NewEntry, RunRequest } from './request.js';
import { referenceTo } from './run-reference.js';

export function labelsOf({ id, name, smiles, inchikey, retentionTimeSeconds, source }: Labels): Labels {
  return { id, name, smiles, inchikey, retentionTimeSeconds, source };
}

export function identificationOf({
  candidates,
  tree,
  peaks,
  searchComplete,
  warnings,
}: Identification): Identification {
  return { candidates, tree, peaks, searchComplete, warnings };
}

function measuredEntry(compound: Compound): NewEntry {
  const { precursorMz, polarity, adduct, formula, instrument, ms1 } = compound;
  const ms2 = compound.ms2.map(({ mz, intensity, collisionEnergy }) => ({ mz, intensity, collisionEnergy }));
  const measurement: Measurement = { precursorMz, polarity, adduct, formula, instrument, ms2, ms1 };
  return { labels: labelsOf(compound), precursorMz, key: digestOf(measurement), role: 'fresh', measurement };
}

function treeEntry(given: Labels & { precursorMz: number; tree: FragmentationTree }, role: NewEntry['role']): NewEntry {
  const { precursorMz, tree } = given;
  const outcome = { candidates: [], tree, peaks: { mz: [], intensity: [] }, searchComplete: true, warnings: [] };
  return { labels: labelsOf(given), precursorMz, key: digestOf({ ...tree, id: '' }), role, outcome };
}

async function readFiles({ command, inputs, settings, onProgress, signal }: RunRequest): Promise<Material> {
  const read = await readInputs(inputs, settings, {
    onProgress: (done, total) => onProgress?.({ stage: 'reading', done, total }),
    signal,
  });
  const { compounds, trees, warnings, files, recordCount } = read;
  const treeEntries = trees.map((tree) => treeEntry(tree, 'fresh'));
  if (command !== 'align') {
    return {
      entries: [...compounds.map(measuredEntry), ...treeEntries],
      skipped: read.skipped,
      warnings,
      files,
      recordCount,
    };
  }
  const reason = 'a spectrum, not a tree: "fragtree run" starts from spectra';
  const spectra = compounds.map(({ id, source }): Notice => ({ ...source, id, reason }));
  return { entries: treeEntries, skipped: [...read.skipped, ...spectra], warnings, files, recordCount };
}

async function treesOfRun(run: Run, role: NewEntry['role']): Promise<Material> {
  const entries: NewEntry[] = [];
  for await (const compound of run.compounds()) entries.push(treeEntry(compound, role));
  const libraryDigest = digestOf(entries.map(({ labels, key }) => digestOf([labels, key])));
  return { entries, skipped: [], warnings: [], files: [], recordCount: entries.length, libraryDigest };
}

async function withLibrary(queries: Material, directory: string): Promise<Material> {
  const { decoyTrees } = await import('../core/similarity/decoys.js');
  const run = await openRun(directory);
  const { entries, libraryDigest } = await treesOfRun(run, 'library');
  if (entries.length === 0) throw new FragtreeError(`the library ${directory} holds no compounds`);
  const source = { file: directory, position: 'decoy' };
  const decoys = decoyTrees(entries.map(({ outcome }) => (outcome as Identification).tree)).map((tree) =>
    treeEntry({ id: tree.id, source, precursorMz: tree.fragments[0].mz, tree }, 'decoy'),
  );
  const library = await referenceTo(run);
  return { ...queries, entries: [...queries.entries, ...entries, ...decoys], library, libraryDigest };
}

function applyStructures(entries: NewEntry[], { structures, onMessage }: RunRequest): void {
  if (!structures) return;
  const unused = new Set(structures.keys());
  for (const { labels } of entries) {
    const key = [labels.id, labels.name].find((name) => name !== undefined && structures.has(name));
    if (key === undefined) continue;
    labels.smiles = structures.get(key);
    unused.delete(key);
  }
  if (unused.size > 0)
    onMessage?.(`${unused.size} of the given structures match no compound, such as "${[...unused][0]}".`);
}

export async function readMaterial(request: RunRequest): Promise<Material> {
  const material =
    request.command === 'annotate'
      ? await treesOfRun(await openRun(request.inputs[0]), 'fresh')
      : await readFiles(request);
  applyStructures(material.entries, request);
  return request.library === undefined ? material : withLibrary(material, request.library);
}
