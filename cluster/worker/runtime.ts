import { type Logger as TemporalLogger, type LogLevel, type LogMetadata, Runtime } from '@temporalio/worker';
import { messageOf } from '../../core/errors.js';
import type { Logger } from '../log.js';
import { freePort, LOOPBACK } from '../ports.js';

/** The SDK tells of each change of its state as information, which is detail to an operator. */
const LEVELS = { TRACE: 'trace', DEBUG: 'trace', INFO: 'debug', WARN: 'warn', ERROR: 'error' } as const;

function loggingTo(log: Logger): TemporalLogger {
  function write(level: LogLevel, message: string, { error, ...meta }: LogMetadata = {}): void {
    // The queue of shards has no workflows on purpose.
    if (message.startsWith('No workflows registered')) return;
    log[LEVELS[level]](
      { ...meta, taskToken: undefined, error: error === undefined ? undefined : messageOf(error) },
      message,
    );
  }
  const at = (level: LogLevel) => (message: string, meta?: LogMetadata) => write(level, message, meta);
  return { log: write, trace: at('TRACE'), debug: at('DEBUG'), info: at('INFO'), warn: at('WARN'), error: at('ERROR') };
}

/** Once per process, before any worker. Returns a reader of the SDK's own metrics, so that one port serves all. */
export async function installRuntime(log: Logger, withMetrics: boolean): Promise<() => Promise<string>> {
  const bindAddress = withMetrics ? `${LOOPBACK}:${await freePort()}` : undefined;
  Runtime.install({
    logger: loggingTo(log),
    shutdownSignals: [],
    telemetryOptions: {
      logging: { filter: { core: 'ERROR', other: 'ERROR' }, forward: {} },
      ...(bindAddress && { metrics: { prometheus: { bindAddress, useSecondsForDurations: true } } }),
    },
  });
  return () =>
    fetch(`http://${bindAddress}/metrics`)
      .then((response) => response.text())
      .catch(() => '');
}
