import { FragtreeError, messageOf } from '../core/errors.js';
import type { Logger } from './log.js';

/**
 * Runs until SIGTERM or Ctrl-C, and then lets the work wind down. A second signal ends the process at once, and so
 * does the end of `withinSeconds`, since nothing can be handed back to a server that is away.
 */
export async function runAsService(
  log: Logger,
  withinSeconds: number,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  function leave(): void {
    log.warn('stopped without finishing; Temporal gives the work in hand to other workers');
    process.exit();
  }
  function onSignal(): void {
    if (stop.signal.aborted) leave();
    stop.abort(new FragtreeError('stopped'));
    setTimeout(leave, 1000 * withinSeconds).unref();
  }
  for (const name of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(name, onSignal);
  try {
    await work(stop.signal);
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    if (error !== stop.signal.reason) log.warn(messageOf(error));
  }
}
