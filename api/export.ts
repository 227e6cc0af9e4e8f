import { UsageError } from '../core/errors.js';
import { exportMatrix, exportPairs } from '../storage/exports/matrix.js';
import { EXPORT_FORMATS, type ExportFormat } from '../storage/exports/settings.js';
import { openRun, type Run } from '../storage/run-reader.js';

export interface ExportOptions {
  format: ExportFormat;
}

const EXPORTERS: Readonly<Record<ExportFormat, (run: Run) => AsyncIterable<string>>> = {
  pairs: exportPairs,
  matrix: exportMatrix,
};

/** A finished run in another format, as pieces of text to be written one after the other. */
export async function* exportRun(directory: string, { format }: ExportOptions): AsyncGenerator<string> {
  if (!EXPORT_FORMATS.includes(format)) throw new UsageError(`the format must be one of ${EXPORT_FORMATS.join(', ')}`);
  yield* EXPORTERS[format](await openRun(directory));
}
