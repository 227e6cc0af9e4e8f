// The papers' methods on data in memory. Each takes any of the settings, with the commands' defaults for the rest.
import * as alignment from '../core/alignment/index.js';
import type { AlignmentSettings } from '../core/alignment/settings.js';
import type { TreeAnnotation } from '../core/annotation/index.js';
import type { AnnotationSettings } from '../core/annotation/settings.js';
import type { ReadingSettings } from '../core/formats/settings.js';
import { resolveSettings } from '../core/settings.js';
import * as finder from '../core/trees/finder.js';
import { DEFAULT_MODEL } from '../core/trees/model.js';
import type { TreeSettings } from '../core/trees/settings.js';
import type { TreeSolver } from '../core/trees/solvers/graph.js';
import * as solvers from '../core/trees/solvers/index.js';
import type { SolverSettings } from '../core/trees/solvers/settings.js';
import type { Measurement } from '../core/compound.js';
import type { FragmentationTree, Outcome } from '../core/trees/tree.js';
import { loadModel } from '../pipeline/options.js';
import { type Inputs, readInputs } from '../storage/input/read-inputs.js';

/** What `fragtree inspect` reports on: the compounds and trees of files or folders, and what was skipped. */
export async function inspect(inputs: string | string[], settings: Partial<ReadingSettings> = {}): Promise<Inputs> {
  return readInputs([inputs].flat(), resolveSettings(settings));
}

/** Gives a function that finds one compound's formulas and tree. `model` is a file from `fragtree train`. */
export async function createFormulaFinder({
  model,
  ...settings
}: Partial<TreeSettings> & { model?: string } = {}): Promise<(compound: Measurement & { id: string }) => Outcome> {
  const made = await finder.createFormulaFinder(
    resolveSettings(settings),
    model === undefined ? DEFAULT_MODEL : await loadModel(model),
  );
  return (compound) => made.identify(compound);
}

/** Gives the chosen `solver` of Maximum Colorful Subtree. */
export async function createTreeSolver(settings: Partial<SolverSettings> = {}): Promise<TreeSolver> {
  return solvers.createTreeSolver(resolveSettings(settings));
}

/** Gives the chosen `aligner`, for pairs of these trees. */
export async function createAligner(
  trees: readonly FragmentationTree[],
  settings: Partial<AlignmentSettings> = {},
): Promise<alignment.Aligner> {
  return alignment.createAligner(trees, resolveSettings(settings));
}

/** An optimal alignment itself: its matches, gaps and joins. */
export function traceAlignment(
  a: FragmentationTree,
  b: FragmentationTree,
  settings: Partial<AlignmentSettings> = {},
): alignment.Alignment {
  return alignment.traceAlignment(a, b, resolveSettings(settings));
}

/** Adds up the steps of an alignment, under the settings that it was made with or others. */
export function rescoreAlignment(
  a: FragmentationTree,
  b: FragmentationTree,
  steps: alignment.Alignment,
  settings: Partial<AlignmentSettings> = {},
): number {
  return alignment.rescoreAlignment(a, b, steps, resolveSettings(settings));
}

/** A substructure of the molecule for each fragment. The chemistry library is loaded by the first call. */
export async function annotateTree(
  tree: FragmentationTree,
  smiles: string,
  settings: Partial<AnnotationSettings> = {},
): Promise<TreeAnnotation> {
  const annotation = await import('../core/annotation/index.js');
  return annotation.annotateTree(tree, smiles, resolveSettings(settings));
}
