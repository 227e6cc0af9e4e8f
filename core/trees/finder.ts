import type { Measurement } from '../compound.js';
import type { TreeModel } from './model.js';
import { createScorer } from './scoring/scorer.js';
import { buildGraph } from './search/fragment-graph.js';
import { type Candidate, compareCandidates } from './search/problem.js';
import { describeSolution, describeTree, type Solution } from './search/report.js';
import { CandidateSearch, type Contender, scoreCandidates, type Task } from './search/search.js';
import type { TreeSettings } from './settings.js';
import type { ColoredGraph, TreeSolver } from './solvers/graph.js';
import { createPrefilter, createTreeSolver } from './solvers/index.js';
import type { Identification, Outcome } from './tree.js';
import { formatFormula } from '../chemistry/formula.js';

/** The best candidates of one range, with their heuristic scores. Plain JSON. */
export interface Ranking {
  entries: { candidate: Candidate; rootScore: number; score: number }[];
  complete: boolean;
}

/** A candidate scores `rootScore` plus the weight of its graph's best colourful subtree. */
export interface CandidateGraph {
  formula: string;
  adduct: string;
  rootScore: number;
  graph: ColoredGraph;
}

export interface FormulaFinder {
  /** The k best formulas and the best one's tree. Given the rankings of all ranges, it starts from those. */
  identify(compound: Measurement & { id: string }, rankings?: Ranking[]): Outcome;
  /** The heuristic pass over one of `count` ranges of a compound's candidates. */
  rank(compound: Measurement, range: { index: number; count: number }): Ranking;
  /** The graphs that the heuristic pass would solve, by descending root score: one if the formula is stated. */
  graphs(compound: Measurement): CandidateGraph[];
}

type Entry = Ranking['entries'][number];

/** Beyond those to be reported, so many candidates get a graph and a heuristic tree. */
const SPARE_GRAPHS = 20;

export async function createFormulaFinder(settings: TreeSettings, model: TreeModel): Promise<FormulaFinder> {
  const search = new CandidateSearch(settings, createScorer(model));
  const prefilter = createPrefilter(settings);
  const solve = await createTreeSolver(settings);
  const graphCount = settings.top + SPARE_GRAPHS;

  function rankTask(task: Task, range?: { index: number; count: number }): Ranking {
    const { contenders, complete } = search.contenders(task, range);
    const entries = contenders.slice(0, graphCount).map((contender) => {
      const { candidate, rootScore } = contender;
      return { candidate, rootScore, score: rootScore + prefilter(buildGraph(task, contender)).weight };
    });
    return { entries, complete };
  }

  return {
    identify(compound, rankings) {
      const task = search.prepare(compound);
      if ('skipped' in task) return task;
      if (task.stated) return identifyStated(task, search.contenders(task).contenders[0], solve, compound.id);
      rankings ??= [rankTask(task)];
      const entries = rankings
        .flatMap((ranking) => ranking.entries)
        .sort((a, b) => b.rootScore - a.rootScore || compareCandidates(a.candidate, b.candidate))
        .slice(0, graphCount);
      if (entries.length === 0) {
        return { skipped: `no formula fits the precursor: m/z ${compound.precursorMz} with ${settings.elements}` };
      }
      const complete = rankings.every((ranking) => ranking.complete);
      return identifyAmong(task, entries, complete, solve, compound.id);
    },

    rank(compound, range) {
      const task = search.prepare(compound);
      return 'skipped' in task ? { entries: [], complete: true } : rankTask(task, range);
    },

    graphs(compound) {
      const task = search.prepare(compound);
      if ('skipped' in task) return [];
      return search
        .contenders(task)
        .contenders.slice(0, graphCount)
        .map((contender) => ({
          formula: formatFormula(task.alphabet.formulaOf(contender.candidate.molecule)),
          adduct: contender.candidate.adduct.name,
          rootScore: contender.rootScore,
          graph: buildGraph(task, contender),
        }));
    },
  };
}

function solveContender(task: Task, contender: Contender, solve: TreeSolver): Solution {
  const graph = buildGraph(task, contender);
  const subtree = solve(graph);
  return { candidate: contender.candidate, graph, subtree, score: contender.rootScore + subtree.weight };
}

/** A right formula explains at least this share of the intensity, in all but the noisiest spectra. */
const LEAST_EXPLAINED = 0.25;

function identifyStated(task: Task, contender: Contender, solve: TreeSolver, id: string): Identification {
  const solution = solveContender(task, contender, solve);
  const row = describeSolution(task, solution);
  const warnings = [...task.warnings];
  if (task.spectrum.peaks.length >= 3 && row.explainedIntensity < LEAST_EXPLAINED) {
    const share = `${Math.round(100 * row.explainedIntensity)}% of their intensity`;
    warnings.push(`the stated formula does not fit the fragments: ${row.formula} explains ${share}`);
  }
  const tree = describeTree(task, solution, id);
  return { candidates: [row], tree, peaks: task.spectrum.shown, searchComplete: true, warnings };
}

/**
 * Solves candidates in the order of their heuristic scores, under the Δ rule of Dührkop et al. (2018): after the first
 * k it goes on while a heuristic score, plus the largest gain yet seen from solving exactly, reaches the k-th best.
 */
function identifyAmong(task: Task, entries: Entry[], complete: boolean, solve: TreeSolver, id: string): Identification {
  const { top } = task.settings;
  entries.sort((a, b) => b.score - a.score);
  const solutions: Solution[] = [];
  let delta = 0;
  for (const { candidate, score } of entries) {
    if (solutions.length >= top && score + delta < solutions[top - 1].score) break;
    const solution = solveContender(task, scoreCandidates(task, [candidate])[0], solve);
    delta = Math.max(delta, solution.score - score);
    solutions.push(solution);
    solutions.sort((a, b) => b.score - a.score);
  }
  const odds = ({ score }: { score: number }): number => Math.exp(score - solutions[0].score);
  const total = [...solutions, ...entries.slice(solutions.length)].reduce((sum, scored) => sum + odds(scored), 0);
  return {
    candidates: solutions.slice(0, top).map((solution) => describeSolution(task, solution, odds(solution) / total)),
    tree: describeTree(task, solutions[0], id),
    peaks: task.spectrum.shown,
    searchComplete: complete,
    warnings: complete
      ? task.warnings
      : [...task.warnings, 'the formula search was cut short: less plausible formulas were not tried'],
  };
}
