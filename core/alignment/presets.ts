// Apart from the settings' schema, so that a thread that aligns need not load zod.
import type { AlignmentSettings } from './settings.js';

const LOSS_MISMATCH_COSTS = {
  sirius: { lossMismatchCost: 2, lossMismatchCostPerAtom: 0.5 },
  paper: { lossMismatchCost: 5, lossMismatchCostPerAtom: 1 },
};

/** The settings that define the score, with the preset filled in. */
export type ScoringSettings = Required<Omit<AlignmentSettings, 'aligner' | 'alignmentPreset'>>;

export function scoringSettings(settings: AlignmentSettings): ScoringSettings {
  const preset = LOSS_MISMATCH_COSTS[settings.alignmentPreset];
  return {
    alignmentMode: settings.alignmentMode,
    alignBy: settings.alignBy,
    lossMatch: settings.lossMatch,
    lossMatchPerAtom: settings.lossMatchPerAtom,
    lossMismatchCost: settings.lossMismatchCost ?? preset.lossMismatchCost,
    lossMismatchCostPerAtom: settings.lossMismatchCostPerAtom ?? preset.lossMismatchCostPerAtom,
    fragmentMatch: settings.fragmentMatch,
    fragmentMatchPerAtom: settings.fragmentMatchPerAtom,
    fragmentMismatchCost: settings.fragmentMismatchCost,
    gapCost: settings.gapCost,
    joinCost: settings.joinCost,
    joins: settings.joins,
  };
}
