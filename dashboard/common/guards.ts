// Any web page that the user has open can send requests to a server on their machine. These guards keep it out.
import { createHash } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { timingSafeEqual } from 'hono/utils/buffer';

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

export function isLoopback(host: string): boolean {
  const name = withoutBrackets(host);
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/**
 * A foreign name in Host is how DNS rebinding shows. An address cannot be rebound, so a server that is open to the
 * network takes any. Ports are not compared, since tunnels and containers change them.
 */
export function refuseForeignHost(listensOn: string, allowed: readonly string[]): MiddlewareHandler {
  const open = !isLoopback(listensOn);
  const names = new Set([...allowed, ...(open ? [listensOn, hostname()] : [])].map((name) => name.toLowerCase()));
  return async (context, next) => {
    const name = (context.req.header('Host') ?? '').toLowerCase().replace(/:\d+$/, '');
    if (isLoopback(name) || names.has(name) || (open && isIP(withoutBrackets(name)))) return next();
    return context.json({ error: 'This host name is not allowed. If it is yours, add it with --allow-hosts.' }, 403);
  };
}

/** Another site may link to a page, and do nothing else. */
export const refuseForeignOrigin: MiddlewareHandler = async (context, next) => {
  const { host = '', origin, 'sec-fetch-site': site, 'sec-fetch-mode': mode } = context.req.header();
  const own = origin === undefined || origin.replace(/^https?:\/\//, '') === host.toLowerCase();
  const followsLink = mode === 'navigate' && context.req.method === 'GET';
  if (own && (followsLink || (site !== 'cross-site' && site !== 'same-site'))) return next();
  return context.json({ error: 'Requests from other sites are refused.' }, 403);
};

/** Programs send a bearer token. A browser brings it once as `?token=`, and trades it for a cookie. */
export function requireToken(token: string): MiddlewareHandler {
  // Servers on one host share their cookies, whatever their ports.
  const cookie = `fragtree-${createHash('sha256').update(token).digest('hex').slice(0, 4)}`;
  return async (context, next) => {
    const { req: request } = context;
    const inAddress = request.query('token');
    const given = inAddress ?? request.header('Authorization')?.replace(/^Bearer /i, '') ?? getCookie(context, cookie);
    if (given === undefined || !(await timingSafeEqual(given, token))) {
      const error = 'A token is needed. Add "?token=…" to the address, or send "Authorization: Bearer".';
      return context.json({ error }, 401, { 'WWW-Authenticate': 'Bearer' });
    }
    if (inAddress !== undefined) setCookie(context, cookie, token, { httpOnly: true, sameSite: 'Lax' });
    return next();
  };
}
