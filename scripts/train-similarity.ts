// Fits the model of the default similarity: `npx tsx scripts/train-similarity.ts --help`. Same library, same file.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Command } from 'commander';
import { readingSettings } from '../core/formats/settings.js';
import { readInputs } from '../storage/input/read-inputs.js';
import { type Example, makeExamples } from './similarity/examples.js';
import { fitSimilarity } from './similarity/fit.js';

const program = new Command('train-similarity')
  .argument('<library>', 'spectra with formulas and SMILES')
  .option('--output <file>', 'where the model goes', 'core/similarity/learned/default-model.json')
  .option('--examples <file>', 'keep the trees here, and read them from here the next time')
  .option('--credit <text>', 'who measured the spectra', 'the contributors to MassBank, release 2025.05.1')
  .parse();
const [library] = program.args;
const options = program.opts<{ output: string; examples?: string; credit: string }>();

async function loadExamples(): Promise<Example[]> {
  const kept = options.examples;
  if (kept && existsSync(kept)) return JSON.parse(readFileSync(kept, 'utf8')) as Example[];
  const examples = await makeExamples((await readInputs([library], readingSettings.parse({}))).compounds);
  if (kept) writeFileSync(kept, JSON.stringify(examples));
  return examples;
}

const examples = await loadExamples();
const structures = new Set(examples.map(({ structure }) => structure)).size;
if (structures < 100) program.error(`${library} has ${structures} openly licensed structures: too few to learn from`);
const source = `${structures} structures of ${basename(library)} (CC0, CC BY, dl-de/by-2-0), by ${options.credit}`;
console.error(`Learning from ${examples.length} trees of ${source}`);
const model = await fitSimilarity(examples, source);
writeFileSync(options.output, `${JSON.stringify(model)}\n`);
console.error(`Wrote ${options.output} after ${Math.round(process.cpuUsage().user / 1e6)} CPU seconds`);
