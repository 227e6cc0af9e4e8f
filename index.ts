// The public interface. Later releases keep all of it working, so add only what we mean to keep.
export { align, annotate, run, search, trees } from './api/commands.js';
export type { AnnotateOptions, Options, SearchOptions } from './api/commands.js';
export { type ExportOptions, exportRun } from './api/export.js';
export { FragtreeError, UsageError } from './core/errors.js';
export type { Manifest } from './storage/manifest.js';
export { openRun, type Run } from './storage/run-reader.js';
