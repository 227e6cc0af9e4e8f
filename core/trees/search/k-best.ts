import type { Subtree, TreeSolver } from '../solvers/graph.js';
import { buildGraph, type FragmentGraph } from './fragment-graph.js';
import type { Candidate, Problem } from './problem.js';
import { type Contender, scoreCandidates } from './search.js';

/** A candidate with its heuristic tree's score. */
export interface Estimate {
  candidate: Candidate;
  rootScore: number;
  score: number;
}

export interface Solution {
  candidate: Candidate;
  graph: FragmentGraph;
  subtree: Subtree;
  /** The root terms plus the subtree's weight. */
  score: number;
  /** Absent for a stated formula. */
  probability?: number;
}

/** About one true formula in a hundred is cut before it gets a tree, so no candidate can be surer than this. */
const SHORTLIST_RECALL = 0.99;

export function solveContender(problem: Problem, contender: Contender, solve: TreeSolver): Solution {
  const graph = buildGraph(problem, contender);
  const subtree = solve(graph);
  return { candidate: contender.candidate, graph, subtree, score: contender.rootScore + subtree.weight };
}

/**
 * Solves candidates in the order of their heuristic scores, under the Δ rule of Dührkop et al. (2018): after the first
 * k it goes on while a heuristic score, plus the largest gain yet seen from solving exactly, reaches the k-th best.
 */
export function solveBest(problem: Problem, estimates: Estimate[], solve: TreeSolver): Solution[] {
  const { top } = problem.settings;
  const queue = estimates.toSorted((a, b) => b.score - a.score);
  const solutions: Solution[] = [];
  let delta = 0;
  for (const { candidate, score } of queue) {
    if (solutions.length >= top && score + delta < solutions[top - 1].score) break;
    const solution = solveContender(problem, scoreCandidates(problem, [candidate])[0], solve);
    delta = Math.max(delta, solution.score - score);
    solutions.push(solution);
    solutions.sort((a, b) => b.score - a.score);
  }
  const scores = [...solutions, ...queue.slice(solutions.length)].map(({ score }) => score);
  const best = Math.max(...scores);
  const total = scores.reduce((sum, score) => sum + Math.exp(score - best), 0);
  return solutions
    .slice(0, top)
    .map((solution) => ({ ...solution, probability: (SHORTLIST_RECALL * Math.exp(solution.score - best)) / total }));
}
