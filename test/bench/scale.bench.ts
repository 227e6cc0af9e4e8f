// Whole commands on the library: `npm run bench -- scale [PART...]`. Run it on a machine that does nothing else.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { alignmentWeight } from '../../core/alignment/cost.js';
import { addFormulas, formatFormula, parseFormula } from '../../core/chemistry/formula.js';
import { BandCutter, tileBandLimit, tileCount } from '../../core/plan/tiles.js';
import { planTreeShards } from '../../core/plan/tree-shards.js';
import { resolveSettings } from '../../core/settings.js';
import { estimateTreeSeconds, isSplittable } from '../../core/trees/cost.js';
import type { FragmentationTree } from '../../core/trees/tree.js';
import { readInputs } from '../../storage/input/read-inputs.js';
import { CLI } from '../support/cli.js';
import { resultFiles } from '../support/runs.js';
import { sharedPath } from '../support/shared.js';

const LIBRARY = sharedPath('data/library.mgf.gz');
const folder = process.env.BENCH_DIR ?? mkdtempSync(join(tmpdir(), 'fragtree-bench-'));
const at = (name: string) => join(folder, name);

const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(JSON.stringify(process.resourceUsage())));`;

function measure(name: string, ...args: string[]) {
  const started = performance.now();
  const command = ['--import', REPORT_USAGE, CLI, ...args, '--overwrite', '-o', at(name)];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const wall = (performance.now() - started) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  const { counts, timings } = JSON.parse(readFileSync(at(`${name}/run.json`), 'utf8'));
  console.log(
    `${name}: ${counts.compounds} compounds, ${wall.toFixed(1)} s, ${cpu.toFixed(1)} CPU s, ${Math.round(maxRSS / 1024)} MB,`,
    `${counts.inexactTrees} trees and ${counts.inexactPairs} pairs inexact; stages ${JSON.stringify(timings.seconds)}`,
  );
  return { cpu, wall };
}

/** The library with only the compounds whose number is kept. */
function libraryPart(name: string, keep: (compound: number) => boolean) {
  const numbers = new Map<string, number>();
  const blocks = gunzipSync(readFileSync(LIBRARY))
    .toString()
    .split(/(?=BEGIN IONS)/);
  const kept = blocks.filter((block) => {
    const id = /FEATURE_ID=(.*)/.exec(block)![1];
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    return keep(numbers.get(id)!);
  });
  writeFileSync(at(name), kept.join(''));
  return at(name);
}

let wholeCpu: number | undefined;
const whole = () => (wholeCpu ??= measure('whole', 'run', LIBRARY).cpu);

function libraryTrees(): FragmentationTree[] {
  whole();
  return readFileSync(at('whole/trees.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function sameFiles(a: string, b: string, only?: string) {
  const [left, right] = [a, b].map((name) => resultFiles(at(name)));
  const same = (only ? [only] : Object.keys(left)).every((file) => left[file] === right[file]);
  if (!same) process.exitCode = 1;
  return same ? 'the same bytes' : 'DIFFERENT BYTES';
}

/** A homologue: every fragment keeps `count` more CH2, so the losses stay and the fragments are new. */
function homologue(tree: FragmentationTree, count: number): FragmentationTree {
  const grown = (formula: string) => formatFormula(addFormulas(parseFormula(formula), { C: 1, H: 2 }, count));
  const fragments = tree.fragments.map((one) => ({
    ...one,
    molecularFormula: grown(one.molecularFormula),
    mz: one.mz + 14.01565 * count,
  }));
  return { ...tree, id: `${tree.id}+${count}`, molecularFormula: grown(tree.molecularFormula), fragments };
}

const PARTS: Record<string, () => unknown> = {
  whole,

  tenth: () =>
    measure(
      'tenth',
      'run',
      libraryPart('tenth.mgf', (compound) => compound % 10 === 0),
    ),

  threads() {
    const half = libraryTrees().filter((_, index) => index % 2 === 0);
    writeFileSync(at('half.jsonl'), half.map((tree) => JSON.stringify(tree)).join('\n'));
    const [one, two] = ['1', '2'].map(
      (threads) => measure(`threads-${threads}`, 'align', at('half.jsonl'), '--threads', threads).wall,
    );
    console.log(`  two threads are ${(one / two).toFixed(2)} times as fast; ${sameFiles('threads-1', 'threads-2')}`);
  },

  neighbors() {
    const share = measure('neighbors-only', 'run', LIBRARY, '--neighbors-only').cpu / whole();
    console.log(
      `  ${share.toFixed(2)} of the dense run's CPU, trees included; ${sameFiles('whole', 'neighbors-only', 'neighbors.tsv')}`,
    );
  },

  reuse() {
    measure(
      'before',
      'run',
      libraryPart('before.mgf', (compound) => compound % 100 !== 50),
    );
    const share = measure('reusing', 'run', LIBRARY, '--reuse', at('before')).cpu / whole();
    console.log(`  ${share.toFixed(3)} of the fresh run's CPU; ${sameFiles('whole', 'reusing')}`);
  },

  tenfold() {
    const trees = libraryTrees();
    const synthetic = [...Array(10).keys()].flatMap((count) =>
      trees.map((tree) => JSON.stringify(homologue(tree, count))),
    );
    writeFileSync(at('tenfold.jsonl'), synthetic.join('\n'));
    measure('tenfold-synthetic', 'align', at('tenfold.jsonl'), '--neighbors-only');
  },

  async planning() {
    const [MILLION, BLOCK] = [1e6, 250];
    const settings = resolveSettings({ deNovo: true });
    const [{ compounds }, trees] = [await readInputs([LIBRARY], settings), libraryTrees()];
    const started = performance.now();
    const blocks = Array.from({ length: MILLION / BLOCK }, (_, b) => {
      const block = Array.from({ length: BLOCK }, (_, i) => compounds[(b * BLOCK + i) % compounds.length]);
      return {
        seconds: block.map((one) => estimateTreeSeconds(one, settings)),
        splittable: block.map((one) => isSplittable(one, settings)),
      };
    });
    const plan = planTreeShards(blocks, 1);
    const cutter = new BandCutter<number>(tileBandLimit(MILLION, 1));
    let bands = 1;
    for (let i = 0; i < MILLION; i++) if (cutter.add(i, alignmentWeight(trees[i % trees.length], settings))) bands++;
    console.log(
      `planning a million compounds de novo: ${((performance.now() - started) / 1000).toFixed(1)} s for`,
      `${plan.candidates.length} candidate shards, ${plan.trees.length} tree shards, ${tileCount({ freshBands: bands, bands })} tiles`,
    );
  },
};

const chosen = process.argv.slice(2);
try {
  for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
    if (!(name in PARTS)) throw new Error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
    await PARTS[name]();
  }
} finally {
  if (!process.env.BENCH_DIR) rmSync(folder, { recursive: true });
}
