#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { FragtreeError, UsageError } from '../core/errors.js';
import { PROGRAM_VERSION } from '../storage/package.js';
import * as inspect from './inspect.js';

const program = new Command('fragtree')
  .description('Molecular formulas, fragmentation trees and their all-against-all alignment, from tandem mass spectra')
  .version(PROGRAM_VERSION)
  .showHelpAfterError('(add --help for the options)')
  .exitOverride();

inspect.register(program);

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
