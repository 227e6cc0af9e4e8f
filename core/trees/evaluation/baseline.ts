import type { Measurement } from '../../compound.js';
import { createFormulaFinder } from '../finder.js';
import type { TreeModel } from '../model.js';
import type { TreeSettings } from '../settings.js';
import type { FormulaCandidate } from '../tree.js';

export type Ion = Pick<Measurement, 'precursorMz' | 'polarity' | 'adduct' | 'instrument'>;

/** Ranks formulas by the prior and the precursor's mass alone. What the fragments add is the gain over this. */
export async function createBaseline(
  settings: TreeSettings,
  model: TreeModel,
): Promise<(ion: Ion) => FormulaCandidate[]> {
  const finder = await createFormulaFinder({ ...settings, deNovo: true, top: 5 }, model);
  return ({ precursorMz, polarity, adduct, instrument }) => {
    const ms2 = [{ mz: [precursorMz], intensity: [1] }];
    const outcome = finder.identify({ id: '', precursorMz, polarity, adduct, instrument, ms2 });
    return 'skipped' in outcome ? [] : outcome.candidates;
  };
}
