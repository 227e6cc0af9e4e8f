import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { FragtreeError, messageOf, UsageError } from '../../core/errors.js';
import { errorCode } from '../../storage/files.js';
import { isLoopback, refuseForeignHost, refuseForeignOrigin, requireToken } from './guards.js';
import { type ServerOptions, serverSettings } from './settings.js';

export interface PageServer {
  /** What to open in a browser, with the token unless that is `FRAGTREE_TOKEN`. */
  url: string;
  close(): Promise<void>;
}

/** The routes behind the guards. A failure is answered as `{ error }`: a UsageError with 400, any other with 500. */
export function guardedApp(routes: Hono, options: ServerOptions): { app: Hono; host: string; token?: string } {
  const { host, allowHosts = '', token: given = process.env.FRAGTREE_TOKEN } = serverSettings.parse(options);
  const token = given || (isLoopback(host) ? undefined : randomBytes(24).toString('base64url'));
  const app = new Hono();
  app.use(secureHeaders({ strictTransportSecurity: false, xFrameOptions: 'DENY' }));
  app.use(async (context, next) => {
    await next();
    context.header('Cache-Control', 'no-store');
  });
  app.use(refuseForeignHost(host, allowHosts.match(/[^,\s]+/g) ?? []), refuseForeignOrigin);
  if (token) app.use(requireToken(token));
  app.route('/', routes);
  app.notFound((context) => context.json({ error: 'There is nothing at this address.' }, 404));
  app.onError((error, context) => {
    if (error instanceof HTTPException) return context.json({ error: error.message }, error.status);
    if (!(error instanceof FragtreeError)) console.error(error);
    return context.json({ error: error.message }, error instanceof UsageError ? 400 : 500);
  });
  return { app, host, token };
}

/** Serves the routes behind the guards. Without a `port`, it takes `usualPort`, or any free one if that is in use. */
export async function servePage(routes: Hono, options: ServerOptions, usualPort: number): Promise<PageServer> {
  const { app, host, token } = guardedApp(routes, options);
  const respond = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void respond(request, response));
  const listen = (port: number): Promise<unknown> => once(server.listen(port, host), 'listening');
  try {
    await listen(options.port ?? usualPort).catch((error: unknown) => {
      if (options.port === undefined && errorCode(error) === 'EADDRINUSE') return listen(0);
      throw error;
    });
  } catch (error) {
    throw new FragtreeError(`cannot serve the page: ${messageOf(error)}. Choose another --port or --host.`);
  }
  const name = host === '0.0.0.0' || host === '::' ? hostname() : isIPv6(host) ? `[${host}]` : host;
  // The address is printed, and a secret from the environment must stay out of logs.
  const query = token && token !== process.env.FRAGTREE_TOKEN ? `?token=${encodeURIComponent(token)}` : '';
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}/${query}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
