import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { ExportOptions } from '../api/export.js';
import { FragtreeError, messageOf } from '../core/errors.js';
import { EXPORT_FORMATS, EXPORT_SETTINGS } from '../storage/exports/settings.js';
import { errorCode } from '../storage/files.js';
import { addOptions } from './options.js';

async function write(pieces: AsyncGenerator<string>, output: string | undefined): Promise<void> {
  // The first piece comes before the file is opened, so that a refusal leaves an existing file alone.
  const first = await pieces.next();
  async function* all(): AsyncGenerator<string> {
    if (!first.done) yield first.value;
    yield* pieces;
  }
  try {
    await pipeline(all, output === undefined ? process.stdout : createWriteStream(output));
  } catch (error) {
    // A reader such as `head` may leave early.
    if (errorCode(error) === 'EPIPE') return;
    throw errorCode(error) ? new FragtreeError(`cannot write ${output ?? 'the output'}: ${messageOf(error)}`) : error;
  }
}

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write a finished run in another format')
    .argument('<dir>', 'the run folder')
    .addOption(new Option('--format <name>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .option('-o, --output <file>', 'the file to write (default: standard output)')
    .action(async (directory: string, { output, ...options }: ExportOptions & { output?: string }) => {
      const { exportRun } = await import('../api/export.js');
      await write(exportRun(directory, options), output);
    });
  addOptions(command, 'For matrix:', EXPORT_SETTINGS.matrix);
  addOptions(command, 'For graphml:', EXPORT_SETTINGS.graphml);
  addOptions(command, 'For dot and sirius-json:', EXPORT_SETTINGS.dot);
}
