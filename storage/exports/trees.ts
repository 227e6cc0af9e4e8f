import { FragtreeError } from '../../core/errors.js';
import { toSiriusJson } from '../../core/formats/trees/sirius-json.js';
import type { Fragment, FragmentationTree } from '../../core/trees/tree.js';
import type { Run } from '../run-reader.js';
import type { ExportSettings } from './settings.js';

async function* chosenTrees(run: Run, id: string | undefined): AsyncGenerator<FragmentationTree> {
  for await (const tree of run.trees()) {
    if (id === undefined || tree.id === id) yield tree;
    if (tree.id === id) return;
  }
  if (id !== undefined) throw new FragtreeError(`there is no compound "${id}" in ${run.path('compounds')}`);
}

const quoted = (text: string): string => `"${text.replace(/\p{Cc}/gu, ' ').replace(/["\\]/g, '\\$&')}"`;

function nodeLine({ id, molecularFormula, mz, intensity }: Fragment): string {
  const percent = intensity === undefined ? '' : `, ${(100 * intensity).toFixed(2)} %`;
  return `  v${id} [label="${molecularFormula}\\n${mz.toFixed(4)} Da${percent}"];`;
}

/** One Graphviz graph a tree, labelled as SIRIUS labels them. */
export async function* exportDot(run: Run, { id }: ExportSettings<'dot'>): AsyncGenerator<string> {
  for await (const tree of chosenTrees(run, id)) {
    yield [
      `digraph ${quoted(tree.id)} {`,
      `  label=${quoted(`${tree.id}: ${tree.molecularFormula} ${tree.adduct}`)};`,
      '  labelloc=t;',
      '  node [shape=box, style=rounded];',
      ...tree.fragments.map(nodeLine),
      ...tree.losses.map((loss) => `  v${loss.source} -> v${loss.target} [label="${loss.molecularFormula}"];`),
      '}\n',
    ].join('\n');
  }
}

/** One tree a line. With `id` that is one JSON document, like a file that SIRIUS wrote. */
export async function* exportSiriusJson(run: Run, { id }: ExportSettings<'sirius-json'>): AsyncGenerator<string> {
  for await (const tree of chosenTrees(run, id)) yield `${JSON.stringify(toSiriusJson(tree))}\n`;
}
