#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { FragtreeError, UsageError } from '../core/errors.js';
import { PROGRAM_VERSION } from '../storage/package.js';

// Node 20 spends a fifth of a short run on optimising code that is barely hot. Later versions have no such flag.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=600000');

/** In the order of the help. */
const COMMANDS = new Map<string, () => Promise<{ register: (program: Command) => void }>>([
  ['run', () => import('./run.js')],
  ['trees', () => import('./trees.js')],
  ['align', () => import('./align.js')],
  ['search', () => import('./search.js')],
  ['annotate', () => import('./annotate.js')],
  ['inspect', () => import('./inspect.js')],
  ['view', () => import('./view.js')],
  ['export', () => import('./export.js')],
  ['cluster', () => import('./cluster.js')],
  ['dashboard', () => import('./dashboard.js')],
  ['worker', () => import('./worker.js')],
  ['status', () => import('./status.js')],
  ['collect', () => import('./collect.js')],
  ['cancel', () => import('./cancel.js')],
  ['schedule', () => import('./schedule.js')],
  ['evaluate', () => import('./evaluate.js')],
  ['train', () => import('./train.js')],
]);

const program = new Command('fragtree')
  .description('Molecular formulas, fragmentation trees and their all-against-all alignment, from tandem mass spectra')
  .version(PROGRAM_VERSION)
  .showHelpAfterError('(add --help for the options)')
  .exitOverride();

// Loading only the command that is asked for keeps the start quick.
const asked = COMMANDS.get(process.argv[2]);
for (const load of asked ? [asked] : COMMANDS.values()) (await load()).register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(error instanceof FragtreeError ? `fragtree: ${error.message}` : error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
