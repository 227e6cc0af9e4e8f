import { hostname } from 'node:os';
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

export type { Logger };

/** One JSON object a line, on standard error. */
export function createLogger(name: string, level: string): Logger {
  return pino(
    {
      name,
      level,
      base: { pid: process.pid, host: hostname() },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination({ dest: 2, sync: true }),
  );
}
