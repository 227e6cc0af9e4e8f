import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

/** Returns the port if it can be listened on. Port 0 gives any free one. */
export async function freePort(port = 0, host = LOOPBACK): Promise<number> {
  const server = createServer();
  await once(server.listen(port, host), 'listening');
  const bound = (server.address() as AddressInfo).port;
  await once(server.close(), 'close');
  return bound;
}

export function hostAndPort(host: string, port: number): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
