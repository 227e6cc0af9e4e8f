import { randomBytes } from 'node:crypto';
import type { NatsConnection } from 'nats';
import { afterAll, beforeAll } from 'vitest';
import { createRunStorage } from '../../storage/nats/run-storage.js';
import { scratch } from './scratch.js';
import { startNats } from './servers.js';

/** A NATS server for all tests of a file. */
export function useNats() {
  let server: Awaited<ReturnType<typeof startNats>>;
  const self = {
    nats: undefined as unknown as NatsConnection,
    async newRun({ runId = randomBytes(4).toString('hex'), maxMessages = 1000 } = {}) {
      await createRunStorage(self.nats, { runId, directory: '/runs/one' }, { maxMessages, replicas: 1 }, {});
      return runId;
    },
  };
  beforeAll(async () => {
    server = await startNats(scratch());
    self.nats = await server.connect();
  });
  afterAll(async () => {
    await self.nats?.close();
    await server?.kill();
  });
  return self;
}
