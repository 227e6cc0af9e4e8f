import { contains } from '../../chemistry/alphabet.js';
import { CARRIER_LOSS_SCORE, lossScore, massErrorScore, peakScore } from '../scoring/tree-terms.js';
import type { ColoredGraph } from '../solvers/graph.js';
import type { Reading } from './explain.js';
import type { Explanation } from './fragment-pool.js';
import type { Problem } from './problem.js';

export interface FragmentGraph extends ColoredGraph {
  /** What each vertex stands for. The root's `peak` is −1. */
  vertices: Explanation[];
  /** The peaks of the precursor without its metal or halide. They have lost no atom of the root, so are no vertices. */
  rootPeaks: number[];
}

/**
 * A vertex per explanation, a colour per explained peak, and an edge wherever one formula contains another. An edge
 * weighs its loss plus the fragment that it leads to. Edges no heavier than the root's own edge to the same fragment
 * are left out: the root is in every tree, so they are never needed.
 */
export function buildGraph(problem: Problem, { candidate, explanations, calibration }: Reading): FragmentGraph {
  const { spectrum, alphabet, scorer, settings } = problem;
  const { root, adduct } = candidate;
  const rootKey = alphabet.keyOf(root);
  const [rdbe, { ionization }] = [alphabet.rdbeOf(root), adduct];
  const vertices: Explanation[] = [
    { peak: -1, counts: root, key: rootKey, rdbe, ionization, errorPpm: 0, plausibility: 0 },
  ];
  const colors = [0];
  const intensity = [spectrum.precursor.peak?.intensity ?? 0];
  const fragmentScores = [0];
  const rootPeaks: number[] = [];
  explanations.forEach((rivals, peak) => {
    const before = vertices.length;
    // Weak peaks are measured less well than the strong ones that set the spread.
    const spreadPpm = calibration.spreadPpm * (1.1 + 0.01 / (0.01 + spectrum.peaks[peak].height)) + 0.5;
    for (const explanation of rivals) {
      if (explanation.key === rootKey) {
        rootPeaks.push(peak);
        continue;
      }
      const massError = massErrorScore((explanation.errorPpm - calibration.driftPpm[peak]) / spreadPpm);
      vertices.push(explanation);
      colors.push(intensity.length);
      fragmentScores.push(
        peakScore(spectrum.peaks[peak]) + explanation.plausibility + massError + settings.treeSizeBonus,
      );
    }
    if (vertices.length > before) intensity.push(spectrum.peaks[peak].intensity);
  });

  const firstEdge = new Int32Array(vertices.length + 1);
  const fromRoot = new Float64Array(vertices.length).fill(-Infinity);
  const target: number[] = [];
  const weight: number[] = [];
  for (let u = 0; u < vertices.length; u++) {
    const parent = vertices[u];
    for (let v = u + 1; v < vertices.length; v++) {
      const child = vertices[v];
      if (colors[v] === colors[u] || child.key === parent.key || !contains(parent.counts, child.counts)) continue;
      const losesCarrier = child.ionization !== parent.ionization;
      if (losesCarrier && parent.ionization !== ionization) continue;
      const key = parent.key - child.key;
      const loss = lossScore(
        parent.counts,
        child.counts,
        key * 1e-9,
        parent.rdbe - child.rdbe + 1,
        scorer.losses.get(key),
      );
      const score = fragmentScores[v] + loss + (losesCarrier ? CARRIER_LOSS_SCORE : 0);
      if (score <= fromRoot[v]) continue;
      if (u === 0) fromRoot[v] = score;
      target.push(v);
      weight.push(score * scorer.treeWeight);
    }
    firstEdge[u + 1] = target.length;
  }
  return {
    vertexCount: vertices.length,
    colorCount: intensity.length,
    color: Int32Array.from(colors),
    firstEdge,
    target: new Int32Array(target),
    weight: new Float64Array(weight),
    intensity,
    vertices,
    rootPeaks,
  };
}
