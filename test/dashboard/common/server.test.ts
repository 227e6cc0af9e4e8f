import { Hono } from 'hono';
import { describe, expect, it, vi } from 'vitest';
import { UsageError } from '../../../core/errors.js';
import { guardedApp, servePage } from '../../../dashboard/common/server.js';

const routes = new Hono()
  .all('/', (context) => context.text('page'))
  .get('/wrong', () => {
    throw new UsageError('no such thing');
  });

/** The guards are asked directly, so no test listens beyond loopback. */
function guarded(options = {}) {
  const { app, token } = guardedApp(routes, options);
  const ask = async (headers = {}, path = '/', method = 'GET') =>
    app.request(path, { method, headers: { Host: 'localhost:80', ...headers } });
  return { token, ask };
}

describe('on loopback', () => {
  it.each([
    [{ Host: '127.0.0.1:8000' }, 200],
    [{ Host: '[::1]:8000' }, 200],
    [{ Host: 'LOCALHOST' }, 200],
    [{ Origin: 'http://localhost:80' }, 200],
    [{ 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'navigate' }, 200],
    [{ Host: 'other.example' }, 403],
    [{ Host: '127.0.0.1.other.example' }, 403],
    [{ Host: 'localhost:80@other.example' }, 403],
    [{ Host: '192.0.2.1' }, 403],
    [{ Host: '' }, 403],
    [{ Origin: 'http://other.example' }, 403],
    [{ Origin: 'http://localhost:81' }, 403],
    [{ Origin: 'null' }, 403],
    [{ 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'no-cors' }, 403],
  ])('answers %o with %i', async (headers, status) => {
    expect((await guarded().ask(headers)).status).toBe(status);
  });

  it('refuses a form that another site posts', async () => {
    const headers = { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Mode': 'navigate' };
    expect((await guarded().ask(headers, '/', 'POST')).status).toBe(403);
  });

  it('takes the names that it was told', async () => {
    const { ask } = guarded({ allowHosts: 'a.example, Lab.example' });
    expect((await ask({ Host: 'lab.example', Origin: 'https://lab.example' })).status).toBe(200);
  });

  it('explains failures in JSON', async () => {
    const response = await guarded().ask({}, '/wrong');
    expect([response.status, await response.json()]).toEqual([400, { error: 'no such thing' }]);
    expect((await guarded().ask({}, '/absent')).status).toBe(404);
  });
});

describe('beyond loopback', () => {
  const { token, ask } = guarded({ host: '0.0.0.0' });
  const bearer = { Authorization: `Bearer ${token}` };

  it('makes up a token, and asks everyone for it', async () => {
    expect(token).toMatch(/^[\w-]{32}$/);
    expect((await ask()).status).toBe(401);
    expect((await ask({ Authorization: 'Bearer wrong' })).status).toBe(401);
    expect((await ask({}, '/?token=')).status).toBe(401);
    expect((await ask({ ...bearer, Host: '192.0.2.1:80' })).status).toBe(200);
  });

  it('trades a token in the address for a cookie', async () => {
    const cookie = (await ask({}, `/?token=${token}`)).headers.get('Set-Cookie')!;
    expect(cookie).toContain('HttpOnly');
    expect((await ask({ Cookie: cookie.split(';')[0] })).status).toBe(200);
  });

  it('still refuses foreign names and origins', async () => {
    expect((await ask({ ...bearer, Host: 'other.example' })).status).toBe(403);
    expect((await ask({ ...bearer, Origin: 'http://other.example' })).status).toBe(403);
  });
});

it('listens on loopback, and gives way on a busy port unless that port was asked for', async () => {
  const first = await servePage(routes, {}, 0);
  const port = Number(new URL(first.url).port);
  const second = await servePage(routes, {}, port);
  expect(second.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(second.url).not.toBe(first.url);
  expect(await (await fetch(second.url)).text()).toBe('page');
  await expect(servePage(routes, { port }, 0)).rejects.toThrow(/cannot serve the page.*EADDRINUSE/);
  await Promise.all([first.close(), second.close()]);
});

it('demands a token from the environment, and keeps it out of the address that is printed', async () => {
  vi.stubEnv('FRAGTREE_TOKEN', 'a-long-enough-secret');
  const server = await servePage(routes, {}, 0).finally(() => vi.unstubAllEnvs());
  expect(server.url).not.toContain('secret');
  expect((await fetch(server.url)).status).toBe(401);
  expect((await fetch(`${server.url}?token=a-long-enough-secret`)).status).toBe(200);
  await server.close();
});
