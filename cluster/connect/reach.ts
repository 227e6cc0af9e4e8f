import { setTimeout as sleep } from 'node:timers/promises';
import { FragtreeError, messageOf } from '../../core/errors.js';

const TRY_EVERY_MS = 250;

/** Variables that are set and not empty. */
export type Variables = Record<string, string>;

/** How long to go on trying. It is shared by both servers, since either may learn that the cluster is starting. */
export class Deadline {
  private at = 0;

  constructor(private readonly seconds: number) {
    this.renew();
  }

  renew(): void {
    this.at = Date.now() + 1000 * this.seconds;
  }

  get passed(): boolean {
    return Date.now() > this.at;
  }
}

export class UnreachableError extends FragtreeError {
  override name = 'UnreachableError';

  /** @param servers each with the cause */
  constructor(readonly servers: string[]) {
    super(
      `cannot reach ${servers.join(' or ')}.\nStart a cluster with "fragtree cluster up", or name yours in TEMPORAL_ADDRESS and NATS_URL.`,
    );
  }
}

/** Tries until the deadline, unless the server's answer is a refusal, which `connect` throws as a `FragtreeError`. */
export async function reach<Link>(server: string, deadline: Deadline, connect: () => Promise<Link>): Promise<Link> {
  for (;;) {
    try {
      return await connect();
    } catch (error) {
      if (error instanceof FragtreeError) throw error;
      if (deadline.passed) throw new UnreachableError([`${server} (${messageOf(error)})`]);
    }
    await sleep(TRY_EVERY_MS);
  }
}
