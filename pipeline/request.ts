import type { Entry } from '../activities/stages/job.js';
import type { Notice } from '../core/compound.js';
import type { Settings } from '../core/settings.js';
import type { TreeModel } from '../core/trees/model.js';
import type { Manifest } from '../storage/manifest.js';
import type { Progress } from './engine.js';
import type { RunReference } from './run-reference.js';

export interface Observer {
  onProgress?: (progress: Progress) => void;
  /** Told what the user should hear at once, such as that a run is being resumed. */
  onMessage?: (message: string) => void;
  /** Stops the run, leaving a folder that can be resumed. */
  signal?: AbortSignal;
}

/** What to compute, checked and with the defaults filled in. */
export interface RunRequest extends Observer {
  command: Manifest['command'];
  /** Files and folders. For `annotate`, the one run folder. */
  inputs: string[];
  output: string;
  settings: Settings;
  model: TreeModel;
  shardSeconds: number;
  /** The run folder to search. */
  library?: string;
  /** An earlier run folder to take results from. */
  reuse?: string;
  /** SMILES by compound id or name, which take the place of those in the input. */
  structures?: ReadonlyMap<string, string>;
  overwrite?: boolean;
}

export type NewEntry = Omit<Entry, 'idRank'>;

/** A request's input, read. */
export interface Material {
  entries: NewEntry[];
  skipped: Notice[];
  warnings: Notice[];
  files: Manifest['inputs'];
  recordCount: number;
  library?: RunReference;
  /** Names the library's content, in a search. */
  libraryDigest?: string;
}
