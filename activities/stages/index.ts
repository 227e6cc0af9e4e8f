import type { StageName } from '../../core/plan/stages.js';
import { annotationsStage } from './annotations.js';
import { candidatesStage, treesStage } from './formulas.js';
import { neighborsStage } from './neighbors.js';
import type { Stage } from './stage.js';
import { tilesStage } from './tiles.js';

export const STAGES: Readonly<Record<StageName, Stage>> = {
  candidates: candidatesStage,
  trees: treesStage,
  annotations: annotationsStage,
  tiles: tilesStage,
  neighbors: neighborsStage,
};
