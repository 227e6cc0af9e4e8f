// The first `cluster up` on a machine must install its servers, and a command typed right after it should wait for that.
// So until then it answers on the NATS port under a name that says so.
import { once } from 'node:events';
import { createServer } from 'node:net';

export const STARTING_SERVER = 'fragtree-is-starting';

export async function whileAnsweringAsStarting<Result>(
  host: string,
  port: number,
  work: () => Promise<Result>,
): Promise<Result> {
  const server = createServer((socket) => {
    socket.on('error', () => undefined).setTimeout(1000, () => socket.destroy());
    socket.write(`INFO ${JSON.stringify({ server_name: STARTING_SERVER, version: '0.0.0' })}\r\n`);
    socket.on('data', (text) => text.includes('PING') && socket.write('PONG\r\n'));
  });
  await once(server.listen(port, host), 'listening');
  try {
    return await work();
  } finally {
    server.close();
  }
}
