import { basename, resolve } from 'node:path';
import type { FILES, Manifest } from '../../storage/manifest.js';

export type FileName = keyof typeof FILES;

/** A MassBank release is over 100,000 files, and their list alone would burst report.html. */
const MAX_LISTED_INPUTS = 200;

/** What the page knows of a run before it reads any file. */
export interface RunDescription {
  /** Of the run folder. */
  name: string;
  /** With only the first of `inputCount` inputs. */
  manifest: Manifest;
  inputCount: number;
  /** The files that report.html had no room for, each with the share of it that is held. */
  shortened: Partial<Record<FileName, number>>;
}

export function describeRun(directory: string, manifest: Manifest): RunDescription {
  return {
    name: basename(resolve(directory)),
    manifest: { ...manifest, inputs: manifest.inputs.slice(0, MAX_LISTED_INPUTS) },
    inputCount: manifest.inputs.length,
    shortened: {},
  };
}
