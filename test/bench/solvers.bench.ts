// Heuristics against exact solvers, as Dührkop et al. 2018 and Rauf et al. 2013 compare them.
// `npm run bench -- solvers [N]` takes every N-th compound. It fails if two proven optima differ.
import { readFileSync } from 'node:fs';
import { readingSettings } from '../../core/formats/settings.js';
import { createFormulaFinder } from '../../core/trees/finder.js';
import { DEFAULT_MODEL } from '../../core/trees/model.js';
import { treeSettings } from '../../core/trees/settings.js';
import { edgeCountOf } from '../../core/trees/solvers/graph.js';
import { createTreeSolver } from '../../core/trees/solvers/index.js';
import { heuristicName } from '../../core/trees/solvers/settings.js';
import { readInputs } from '../../storage/input/read-inputs.js';
import { sharedPath } from '../support/shared.js';

const STRIDE = Number(process.argv[2] ?? 1);
const RAUF_SETS = { Hill: 'hill', Orbitrap: 'orbitrap.massbank.txt', QSTAR: 'qstar.massbank.txt' };
const FAST = Object.fromEntries([...heuristicName.options, 'exact'].map((solver) => [solver, { solver }]));
const RAUF = {
  greedy: { solver: 'kruskal', postprocess: 'rde' },
  insertion: { solver: 'insertion-by-intensity' },
  DP10: { solver: 'tree-completion' },
  DP15: { solver: 'tree-completion', backboneSize: 15 },
  // A tenth of the default budget, since these two spend all of it on most large graphs.
  'brute-force': { solver: 'brute-force', solverBudget: 20 },
  dp: { solver: 'dp', solverBudget: 20 },
  ilp: { solver: 'ilp' },
  exact: {},
};

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const mean = (numbers) => sum(numbers) / numbers.length;
const percent = (values) => `${(100 * mean(values.map(Number))).toFixed(1)}%`;
const milliseconds = (value) => `${Number(value.toPrecision(2))} ms`;
const fragmentsOf = (graph, tree) => tree.edges.map((edge) => graph.target[edge]);
const jaccard = (a, b) => a.filter((item) => b.includes(item)).length / new Set([...a, ...b]).size;
const row = (cells) => console.log(`| ${cells.join(' | ')} |`);

function header(title, cells) {
  console.log(`\n${title}\n`);
  row(cells);
  row(cells.map(() => '---'));
}

function describeGraphs(graphs) {
  const sizes = (size) => {
    const sorted = graphs.map(size).sort((a, b) => a - b);
    return `${sorted[sorted.length >> 1]} / ${sorted.at(-1)}`;
  };
  const [colors, vertices] = [sizes((graph) => graph.colorCount), sizes((graph) => graph.vertexCount)];
  return `${graphs.length} graphs; median / most: ${colors} colours, ${vertices} vertices, ${sizes(edgeCountOf)} edges`;
}

async function read(file) {
  const { compounds } = await readInputs([sharedPath('data', file)], readingSettings.parse({}));
  return compounds.filter((_, index) => index % STRIDE === 0);
}

async function readDev() {
  const lines = readFileSync(sharedPath('data', 'dev.truth.tsv'), 'utf8').split('\n');
  const formulas = new Map(lines.map((line) => line.split('\t').slice(0, 2)));
  return (await read('dev.mgf')).map((compound) => ({ ...compound, formula: formulas.get(compound.id) }));
}

/** Per compound, its candidates. */
async function candidatesOf(compounds, settings) {
  const finder = await createFormulaFinder(treeSettings.parse(settings), DEFAULT_MODEL);
  return compounds.map((compound) => finder.graphs(compound));
}

/** Those with a fragment to explain: the others have no ratio. */
async function trueGraphsOf(compounds) {
  const solve = await createTreeSolver(treeSettings.parse({}));
  return (await candidatesOf(compounds, {})).flatMap((candidates) =>
    candidates.map(({ graph }) => graph).filter((graph) => solve(graph).weight > 0),
  );
}

async function solveAll(graphs, settings) {
  const solve = await createTreeSolver(treeSettings.parse(settings));
  return graphs.map((graph) => {
    const start = process.cpuUsage();
    const tree = solve(graph);
    const { user, system } = process.cpuUsage(start);
    return { ...tree, ms: (user + system) / 1000 };
  });
}

async function compareRanks(compounds) {
  const candidates = await candidatesOf(compounds, { deNovo: true });
  const graphs = candidates.flat().map(({ graph }) => graph);
  const columns = ['top 1', 'top 5', 'top 1 by the tree alone', 'proven', 'mean time', 'slowest 5% take', 'slowest'];
  header(`dev.mgf, ${compounds.length} compounds de novo: ${describeGraphs(graphs)}`, ['solver', ...columns]);
  for (const [name, settings] of Object.entries(FAST)) {
    const trees = await solveAll(graphs, settings);
    const weights = new Map(graphs.map((graph, index) => [graph, trees[index].weight]));
    // A tie counts against the true formula.
    const ranks = (score) =>
      candidates.map((rivals, index) => {
        const truth = rivals.find(({ formula }) => formula === compounds[index].formula);
        return truth ? rivals.filter((rival) => score(rival) >= score(truth)).length : Infinity;
      });
    const full = ranks(({ graph, rootScore }) => rootScore + weights.get(graph));
    const times = trees.map(({ ms }) => ms).sort((a, b) => b - a);
    row([
      name,
      percent(full.map((rank) => rank === 1)),
      percent(full.map((rank) => rank <= 5)),
      percent(ranks(({ graph }) => weights.get(graph)).map((rank) => rank === 1)),
      trees.filter(({ exact }) => exact).length,
      milliseconds(mean(times)),
      percent([sum(times.slice(0, Math.ceil(0.05 * times.length))) / sum(times)]),
      milliseconds(times[0]),
    ]);
  }
}

async function compareTrees(title, graphs, solvers) {
  const optima = await solveAll(graphs, {});
  const columns = ['mean ratio', 'least ratio', 'optimal', 'same tree', 'fragments shared', 'proven', 'mean time'];
  header(`${title}, true formulas: ${describeGraphs(graphs)}`, ['solver', ...columns]);
  for (const [name, settings] of Object.entries(solvers)) {
    const trees = await solveAll(graphs, settings);
    const ratios = trees.map((tree, i) => tree.weight / optima[i].weight);
    const isOptimal = trees.map((tree, i) => Math.abs(tree.weight - optima[i].weight) < 1e-6);
    const overlaps = trees.map((tree, i) => jaccard(fragmentsOf(graphs[i], tree), fragmentsOf(graphs[i], optima[i])));
    row([
      name,
      percent(ratios),
      percent([Math.min(...ratios)]),
      percent(isOptimal),
      // Up to the choice between parents whose edges weigh the same.
      percent(overlaps.map((overlap, i) => overlap === 1 && isOptimal[i])),
      percent(overlaps),
      percent(trees.map(({ exact }) => exact)),
      milliseconds(mean(trees.map(({ ms }) => ms))),
    ]);
    if (trees.some((tree, i) => tree.exact && optima[i].exact && !isOptimal[i])) {
      throw new Error(`${name} and the default solver prove different optima on ${title}`);
    }
  }
}

const dev = await readDev();
await compareRanks(dev);
await compareTrees('dev.mgf', await trueGraphsOf(dev), { ...FAST, ilp: { solver: 'ilp' } });
for (const [title, file] of Object.entries(RAUF_SETS))
  await compareTrees(title, await trueGraphsOf(await read(file)), RAUF);
