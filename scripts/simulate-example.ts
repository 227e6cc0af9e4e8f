// Writes examples/simulated.mgf and its truth file: `npx tsx scripts/simulate-example.ts`. Nothing in them was measured.
import { writeFile } from 'node:fs/promises';
import { ionizationShift } from '../core/chemistry/adducts.js';
import {
  addFormulas,
  isSubformula,
  monoisotopicMass,
  parseFormula,
  subtractFormulas,
} from '../core/chemistry/formula.js';
import { isotopePattern } from '../core/chemistry/isotopes.js';
import { seededRandom } from '../core/random.js';
import { EXAMPLE_COMPOUNDS, type ExampleCompound } from './example-compounds.js';

type Peak = [mz: number, intensity: number];

const ADDUCT = '[M+H]+';
const ENERGIES = [15, 35];
const NOISE_PEAKS = 6;

const random = seededRandom(1);
const jitter = (): number => random() + random() + random() - 1.5;
const measure = (mz: number): number => mz * (1 + 4e-6 * jitter());

/** The higher the energy, the deeper in their pathways the strongest fragments lie. */
function fragmentPeaks({ name, formula, pathways }: ExampleCompound, precursorMz: number, energy: number): Peak[] {
  const height = (depth: number): number => 1e5 * Math.exp(-0.5 * (depth - energy / 15) ** 2 + jitter());
  const peaks = new Map<number, number>();
  pathways.forEach((pathway, rank) => {
    let fragment = parseFormula(formula);
    pathway.split(' ').forEach((loss, step) => {
      if (!isSubformula(parseFormula(loss), fragment)) throw new Error(`${name} cannot lose ${pathway}`);
      fragment = subtractFormulas(fragment, parseFormula(loss));
      const mz = monoisotopicMass(fragment) + ionizationShift('+H');
      if (!peaks.has(mz)) peaks.set(mz, 1500 + height(step + 1) / (1 + rank));
    });
  });
  const noise = Array.from({ length: NOISE_PEAKS }, (): Peak => [
    50 + random() * (precursorMz - 50),
    100 + 400 * random(),
  ]);
  return [...[...peaks].map(([mz, intensity]): Peak => [measure(mz), intensity]), ...noise, [precursorMz, height(0)]];
}

function isotopePeaks({ formula }: ExampleCompound, precursorMz: number): Peak[] {
  const { intensity, offset } = isotopePattern(addFormulas(parseFormula(formula), { H: 1 }));
  return intensity
    .map((height, i): Peak => [
      i === 0 ? precursorMz : measure(precursorMz + offset[i]),
      1e6 * height * (1 + 0.05 * jitter()),
    ])
    .filter(([, height]) => height > 2000);
}

function block(fields: Record<string, string | number>, peaks: Peak[]): string {
  return [
    'BEGIN IONS',
    ...Object.entries(fields).map(([key, value]) => `${key}=${value}`),
    ...peaks.sort((a, b) => a[0] - b[0]).map(([mz, intensity]) => `${mz.toFixed(5)} ${intensity.toFixed(0)}`),
    'END IONS\n',
  ].join('\n');
}

const blocks = ['# Simulated by scripts/simulate-example.ts from textbook fragmentations. Not measured data.\n'];
const truth = ['id\tformula\tadduct\tinstrument\tprecursor_mz\tsmiles'];
for (const compound of EXAMPLE_COMPOUNDS) {
  const { name, formula, smiles } = compound;
  const id = name.toLowerCase();
  const mz = measure(monoisotopicMass(parseFormula(formula)) + ionizationShift('+H'));
  const ion = { FEATURE_ID: id, PEPMASS: mz.toFixed(5), CHARGE: '1+' };
  const labels = { ...ion, ADDUCT, NAME: name, FORMULA: formula, SMILES: smiles, INSTRUMENT_TYPE: 'LC-ESI-QTOF' };
  blocks.push(block({ ...ion, MSLEVEL: 1 }, isotopePeaks(compound, mz)));
  for (const energy of ENERGIES) {
    blocks.push(
      block({ ...labels, MSLEVEL: 2, COLLISION_ENERGY: `${energy} eV` }, fragmentPeaks(compound, mz, energy)),
    );
  }
  truth.push([id, formula, ADDUCT, 'qtof', mz.toFixed(5), smiles].join('\t'));
}
await writeFile(new URL('../examples/simulated.mgf', import.meta.url), blocks.join('\n'));
await writeFile(new URL('../examples/simulated.truth.tsv', import.meta.url), `${truth.join('\n')}\n`);
