import type { Command } from 'commander';
import { addRunOptions, computing } from './compute.js';

export function register(program: Command): void {
  const command = program
    .command('trees')
    .description('find formulas and trees, and stop there')
    .argument('<input...>', 'spectra: files or folders, in any supported format, gzipped or not');
  addRunOptions(command, 'Alignment and similarity:').action(computing('trees'));
}
