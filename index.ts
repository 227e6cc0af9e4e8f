export { FragtreeError, UsageError } from './core/errors.js';
