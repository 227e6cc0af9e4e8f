import type { Command } from 'commander';
import { addRunOptions, computing } from './compute.js';

export function register(program: Command): void {
  const command = program
    .command('search')
    .description('find the most similar library compounds, with q-values')
    .argument('<query...>', 'spectra or trees: files or folders')
    .requiredOption('--library <dir>', 'the finished run to search');
  addRunOptions(command).action(computing('search'));
}
