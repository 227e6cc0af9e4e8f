import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import type { Logger } from '../log.js';

/** The pause before a restart grows while the program keeps dying young. */
const RESTART = { firstMs: 500, longestMs: 10_000, settledAfterMs: 10_000 };

export interface Program {
  name: string;
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  /** Without one, its output goes to our standard error. */
  logFile?: string;
}

/** Kills the child if this process dies, even by SIGKILL: a shell waits on a pipe that only we can write to. */
export function tether(child: ChildProcess): void {
  if (child.pid === undefined) return;
  const guard = spawn('sh', ['-c', `read released || kill -KILL ${child.pid}`], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  guard.on('error', () => undefined).stdin.on('error', () => undefined);
  child.once('exit', () => guard.stdin.end('\n'));
}

/** A child process that is started again whenever it dies. */
export class Supervised {
  private child?: ChildProcess;
  private readonly stopping = new AbortController();
  private readonly ended: Promise<void>;

  constructor(
    private readonly program: Program,
    private readonly log: Logger,
  ) {
    this.ended = this.keepAlive();
  }

  /** Asks first, and kills after the given time. */
  async stop(withinMs: number): Promise<void> {
    this.stopping.abort();
    this.child?.kill('SIGTERM');
    this.child?.kill('SIGCONT');
    const timer = setTimeout(() => this.child?.kill('SIGKILL'), withinMs);
    await this.ended;
    clearTimeout(timer);
  }

  private async keepAlive(): Promise<void> {
    const { signal } = this.stopping;
    const { name, logFile } = this.program;
    for (let pause = RESTART.firstMs; !signal.aborted; pause = Math.min(2 * pause, RESTART.longestMs)) {
      const started = Date.now();
      const cause = await this.runOnce().catch(messageOf);
      if (signal.aborted) return;
      if (Date.now() - started > RESTART.settledAfterMs) pause = RESTART.firstMs;
      this.log.warn({ child: name, cause, logFile }, `${name} died, and is started again`);
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
  }

  private async runOnce(): Promise<string> {
    const { name, command, args, env, logFile } = this.program;
    const output = logFile === undefined ? process.stderr.fd : openSync(logFile, 'a');
    // In a group of its own, Ctrl-C does not reach it, so that the workers can be stopped before the servers.
    const child = (this.child = spawn(command, args, { env, detached: true, stdio: ['ignore', output, output] }));
    if (logFile !== undefined) closeSync(output);
    tether(child);
    this.log.info({ child: name, childPid: child.pid }, `${name} started`);
    return new Promise((resolve, reject) => {
      child.on('error', reject).once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
  }
}
