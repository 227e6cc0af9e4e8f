// How alike a compound of dev.mgf (de novo) and its top hit in the library are: `npm run bench -- similarity`.
// With the argument `terms` it switches each kind of evidence off in turn; with a file, it measures that model.
import { readFileSync } from 'node:fs';
import { DEFAULT_MODEL } from '../../dist/core/similarity/learned/model.js';
import { FORMULA_FEATURES } from '../../dist/core/similarity/learned/pair-features.js';
import { TERM_KINDS } from '../../dist/core/similarity/learned/terms.js';
import { findNearest } from '../../dist/core/similarity/nearest.js';
import { similaritySettings } from '../../dist/core/similarity/settings.js';
import { tanimoto } from '../../scripts/similarity/tanimoto.js';
import { labelledTrees, mean } from './similarity-data.js';

const [dev, library] = [await labelledTrees('dev'), await labelledTrees('library')];

async function search({ similarity = 'learned', neighbors = 1, model, queries = dev.trees, trees = library.trees }) {
  const settings = similaritySettings.parse({ similarity, neighbors });
  const found = await findNearest(queries, trees, settings, { excludeSameId: false, model });
  return found.map((hits, query) =>
    hits.map(({ column, similarity }) => ({
      similarity,
      tanimoto: tanimoto(dev.truths[query].fingerprint, library.truths[column].fingerprint),
    })),
  );
}

/** Of all queries, a compound without a tree counts as 0. */
function report(title, found, chosen?: (truth, tree) => boolean) {
  const tops = found.filter((_, i) => chosen?.(dev.truths[i], dev.trees[i]) ?? true).map(([top]) => top.tanimoto);
  if (!chosen) tops.push(...Array(dev.compoundCount - tops.length).fill(0));
  const average = mean(tops);
  const error = Math.sqrt(mean(tops.map((value) => (value - average) ** 2)) / tops.length);
  console.log(`${title.padEnd(44)}${average.toFixed(3)} ± ${error.toFixed(3)}  (${tops.length} queries)`);
}

const withoutIntensities = (trees) =>
  trees.map((tree) => ({ ...tree, fragments: tree.fragments.map((node) => ({ ...node, intensity: undefined })) }));

async function measureDefault() {
  const found = await search({ neighbors: 10 });
  report('learned', found);
  report('  formula right', found, (truth, tree) => truth.formula === tree.molecularFormula);
  report('  formula wrong', found, (truth, tree) => truth.formula !== tree.molecularFormula);
  report('  peaks not curated', found, (truth) => truth.peaks_curated === 'no');
  const [queries, trees] = [dev.trees, library.trees].map(withoutIntensities);
  report('learned, without intensities', await search({ queries, trees }));
  report('alignment', await search({ similarity: 'alignment' }));

  console.log('\nsimilarity   hits  mean Tanimoto  share at 0.3 or above (the ten best hits of each query)');
  const edges = [0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.01];
  edges.slice(1).forEach((to, i) => {
    const hits = found.flat().filter(({ similarity }) => similarity >= edges[i] && similarity < to);
    const [average, related] = [mean(hits.map((hit) => hit.tanimoto)), mean(hits.map((hit) => +(hit.tanimoto >= 0.3)))];
    const cells = [String(hits.length).padStart(6), average.toFixed(2).padStart(13), `${Math.round(100 * related)}%`];
    console.log(`${edges[i].toFixed(1)} - ${to.toFixed(1)}  ${cells.join('  ')}`);
  });
}

/** The default model with the weights of some pair features set to 0, and not fitted again. */
function withoutFeatures(from: number, to: number) {
  const model = structuredClone(DEFAULT_MODEL);
  for (const { linear, units } of [model.network, model.ceiling]) {
    for (const row of [linear, ...units]) row.fill(0, from, Math.min(to, linear.length));
  }
  return model;
}

async function measureTerms() {
  const models = {
    ...Object.fromEntries(TERM_KINDS.map((kind, i) => [kind, withoutFeatures(i, i + 1)])),
    'molecular formulas': withoutFeatures(FORMULA_FEATURES.from, FORMULA_FEATURES.to),
    alignment: { ...DEFAULT_MODEL, alignmentWeight: 0 },
  };
  for (const [name, model] of Object.entries(models)) report(`without ${name}`, await search({ model }));
}

console.log('Mean Tanimoto similarity of the top hit ± its standard error');
const [chosen] = process.argv.slice(2);
if (chosen === undefined) await measureDefault();
else if (chosen === 'terms') await measureTerms();
else report(chosen, await search({ model: JSON.parse(readFileSync(chosen, 'utf8')) }));
