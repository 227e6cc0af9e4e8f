import { adductNamed, IONIZATIONS, type Ionization } from '../../chemistry/adducts.js';
import type { FragmentationTree } from '../../trees/tree.js';
import { LIMITS } from '../limits.js';
import { addMembers, type JsonObject, numberOf, objectOf, objectsOf, textOf } from '../parsers/json-values.js';
import type { TreeRecord } from '../record.js';
import { Fields } from '../vocabulary/fields.js';

function ionName(ionization: Ionization): string {
  return `[M${ionization}]${IONIZATIONS[ionization].polarity === 1 ? '+' : '-'}`;
}

/** Reads our trees and SIRIUS's, whose losses name their ends by formula (old), id (new) or index (its web API). */
export function readJsonTree(object: JsonObject, position: string): TreeRecord {
  const annotations = objectOf(object.annotations);
  const fields = new Fields();
  addMembers(fields, object);
  addMembers(fields, annotations);
  // An id is kept even where it looks like a missing value.
  const id = textOf(object.id)?.slice(0, LIMITS.valueLength);

  const fragments = objectsOf(object.fragments);
  const losses = objectsOf(object.losses);
  const isByFormula = losses.some(({ source }) => typeof source === 'string' && /^[A-Z]/.test(source));
  const hasIds = !isByFormula || losses.some(({ source }) => fragments.some((fragment) => fragment.id === source));
  return {
    position,
    id,
    fields,
    nodes: fragments.map((fragment, index) => {
      const formula = textOf(fragment.molecularFormula) ?? '';
      const ionization = textOf(fragment.ionization);
      return {
        key: hasIds ? (textOf(fragment.id ?? fragment.fragmentId) ?? String(index)) : formula,
        formula,
        mz: numberOf(fragment.mz),
        intensity: numberOf(fragment.relativeIntensity ?? fragment.intensity),
        ion: ionization === undefined ? textOf(fragment.ion ?? fragment.ionType) : `M${ionization}`,
      };
    }),
    edges: losses.map((loss) => ({
      source: textOf(loss.source ?? loss.sourceFragmentIdx) ?? '',
      target: textOf(loss.target ?? loss.targetFragmentIdx) ?? '',
      formula: textOf(loss.molecularFormula),
      score: numberOf(loss.score),
    })),
    score: numberOf(object.score ?? object.treeScore ?? objectOf(annotations.score).total),
    exact: [object.exact, annotations.exact].find((value) => typeof value === 'boolean'),
  };
}

/** `[M-H2O+H]+` as SIRIUS spells it: `[M - H2O + H]+`. */
function spaced(adduct: string): string {
  return adduct.replace(/[+-](?!$)/g, ' $& ');
}

/** The tree in the shape of SIRIUS's tree files. `id` and `exact` are additions of ours. */
export function toSiriusJson(tree: FragmentationTree): object {
  const rootIonization = adductNamed(tree.adduct)?.ionization ?? '+H';
  return {
    id: tree.id,
    molecularFormula: tree.molecularFormula,
    root: tree.fragments[0].molecularFormula,
    annotations: {
      precursorIonType: spaced(tree.adduct),
      treeType: 'neutralized',
      score: tree.score === undefined ? undefined : { total: tree.score },
      exact: tree.exact,
    },
    fragments: tree.fragments.map(({ id, molecularFormula, mz, intensity, ionization = rootIonization }) => ({
      id,
      molecularFormula,
      ion: spaced(ionName(ionization)),
      mz,
      relativeIntensity: intensity,
    })),
    losses: tree.losses,
  };
}
