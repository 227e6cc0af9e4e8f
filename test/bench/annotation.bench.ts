// Substructure annotation: all of Hill, what the limit p costs, and the three methods by mass (Table 1 of the paper).
// `npm run bench -- annotation [hill] [limit] [methods]` runs only the parts named.
import { annotateTree } from '../../core/annotation/index.js';
import { annotationSettings } from '../../core/annotation/settings.js';
import { monoisotopicMass, parseFormula } from '../../core/chemistry/formula.js';
import { readingSettings } from '../../core/formats/settings.js';
import { readInputs } from '../../storage/input/read-inputs.js';
import { readTrees, referenceTreesPath } from '../support/reference-trees.js';
import { sharedPath } from '../support/shared.js';

const COMPOUNDS_PER_MASS_RANGE = 10;
const SMALL_MOLECULE_MASS = 250;
const METHODS = {
  RS: { method: 'random-separation' },
  'BB-3': {},
  'BB-5': { maxBrokenBonds: 5 },
  TD: { method: 'tree-decomposition' },
};

async function load(set, spectra) {
  const { compounds } = await readInputs([sharedPath('data', spectra)], readingSettings.parse({}));
  const smilesById = new Map(compounds.map(({ id, smiles }) => [id, smiles]));
  return readTrees(referenceTreesPath(set)).map((tree) => ({
    tree,
    smiles: smilesById.get(tree.id) ?? '',
    mass: monoisotopicMass(parseFormula(tree.molecularFormula)),
  }));
}

function measure({ tree, smiles }, settings = {}) {
  const start = process.cpuUsage();
  const result = annotateTree(tree, smiles, annotationSettings.parse(settings));
  const { user, system } = process.cpuUsage(start);
  const fragments = result.fragments ?? [];
  const unexplained = count(fragments, ({ smiles }) => smiles === '');
  const cost = sum(fragments.map(({ cost }) => cost ?? 0));
  return { ...result, fragments, unexplained, cost, seconds: (user + system) / 1e6 };
}

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const count = (items, test) => items.filter(test).length;
const agree = (a, b) => a.unexplained === b.unexplained && a.cost === b.cost;
const row = (cells) => console.log(`| ${cells.join(' | ')} |`);

function header(cells) {
  row(cells);
  row(cells.map(() => '---'));
}

function allOfHill(hill) {
  const flags = ['likely-noise', 'cheaper-under-grandparent', 'moved-up', 'rearranged'];
  console.log('\nAll of Hill, in CPU seconds\n');
  header(['settings', 'compounds', 'over budget', 'total', 'slowest', 'fragments', ...flags]);
  for (const settings of [{}, { rearrangements: true }, { fragmentation: 'one-step' }]) {
    const results = hill.map((compound) => measure(compound, settings)).filter(({ skipped }) => !skipped);
    const seconds = results.map(({ seconds }) => seconds);
    const fragments = results.flatMap(({ fragments }) => fragments);
    row([
      JSON.stringify(settings),
      `${results.length} of ${hill.length}`,
      count(results, ({ exact }) => !exact),
      sum(seconds).toFixed(1),
      Math.max(...seconds).toFixed(2),
      fragments.length,
      ...flags.map((flag) => count(fragments, ({ flags }) => flags.includes(flag))),
    ]);
  }
}

function limitOfP(compounds) {
  const small = compounds.filter(({ mass }) => mass < SMALL_MOLECULE_MASS);
  const solve = (p) => small.map((compound) => measure(compound, { substructuresPerStep: p, grandparentCheck: false }));
  const optima = solve(Number.MAX_SAFE_INTEGER);
  console.log(`\nTrees below ${SMALL_MOLECULE_MASS} Da that reach the optimum over all substructures\n`);
  for (const p of [1, 5, 20]) {
    const optimal = count(solve(p), (result, i) => optima[i].exact && agree(result, optima[i]));
    console.log(`p = ${p}: ${optimal} of ${count(optima, ({ exact }) => exact)}`);
  }
}

function methodsByMass(compounds) {
  const names = Object.keys(METHODS);
  const all = [];
  console.log('\nMean CPU seconds a compound; in brackets, how many went over the budget\n');
  header(['mass (Da)', 'compounds', 'mean fragments', ...names]);
  for (let range = 0; range <= 5; range++) {
    const inRange = compounds.filter(({ mass }) => Math.min(5, Math.floor(mass / 100)) === range);
    const stride = Math.max(1, Math.floor(inRange.length / COMPOUNDS_PER_MASS_RANGE));
    const sample = inRange.filter((_, i) => i % stride === 0).slice(0, COMPOUNDS_PER_MASS_RANGE);
    const results = sample.map((compound) =>
      Object.fromEntries(names.map((name) => [name, measure(compound, METHODS[name])])),
    );
    const mean = (value) => sum(results.map(value)) / results.length;
    const cell = (name) => {
      const over = count(results, (result) => !result[name].withinBudget);
      return mean((result) => result[name].seconds).toFixed(3) + (over ? ` (${over})` : '');
    };
    const label = range === 5 ? '> 500' : `${100 * range}-${100 * range + 100}`;
    row([label, sample.length, mean((result) => result.TD.fragments.length).toFixed(0), ...names.map(cell)]);
    all.push(...results);
  }
  console.log();
  for (const name of names.filter((name) => name !== 'BB-3')) {
    const finished = all.filter((result) => result[name].withinBudget && result['BB-3'].withinBudget);
    const same = count(finished, (result) => agree(result[name], result['BB-3']));
    const more = count(finished, (result) => result[name].unexplained < result['BB-3'].unexplained);
    console.log(`${name}: ${finished.length} within budget, ${same} at BB-3's cost, ${more} explain more fragments`);
  }
}

const hill = await load('hill', 'hill');
const others = [
  ...(await load('orbitrap', 'orbitrap.massbank.txt')),
  ...(await load('qtof-premier', 'qtof-premier.massbank.txt')),
];
// This also warms the JIT up. A tree of one or two fragments would say nothing about speed.
const usable = [...hill, ...others].filter(
  (compound) => compound.tree.fragments.length > 2 && !measure(compound, { fragmentation: 'one-step' }).skipped,
);
const parts = { hill: () => allOfHill(hill), limit: () => limitOfP(usable), methods: () => methodsByMass(usable) };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) parts[name]();
