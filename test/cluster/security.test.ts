import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer, type Server } from 'node:tls';
import { connect } from 'node:net';
import { once } from 'node:events';
import { nkeys } from 'nats';
import { expect, onTestFinished, test } from 'vitest';
import { connectCluster } from '../../cluster/connect/cluster.js';
import { freePort } from '../../cluster/ports.js';
import { smallRun, useCluster } from '../support/cluster-runs.js';
import { scratch } from '../support/scratch.js';
import { hasEnded, startNats, until } from '../support/servers.js';

const PASSWORD = 'pa55/w@rd-of-the-test';
const folder = scratch();
const [ca, caKey, cert, key, config] = ['ca.pem', 'ca.key', 'cert.pem', 'cert.key', 'nats.conf'].map((name) =>
  join(folder, name),
);

// An authority, and one certificate for the servers and the clients alike.
const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2'.split(' ');
const openssl = (...args: string[]) => execFileSync('openssl', [...request, ...args], { stdio: 'ignore' });
openssl('-subj', '/CN=authority', '-keyout', caKey, '-out', ca);
openssl(
  ...['-subj', '/CN=localhost', '-keyout', key, '-out', cert, '-CA', ca, '-CAkey', caKey],
  ...['-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1', '-addext', 'basicConstraints=CA:FALSE'],
);

// The rights are those that docs/cluster.md gives.
writeFileSync(
  config,
  `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${ca}", verify: true, timeout: 20 }
   authorization { timeout: 20, users: [{ user: lab, password: "${PASSWORD}", permissions: {
     publish: ["fragtree.>", "$JS.API.>", "$JS.ACK.>", "$O.>", "_INBOX.>"], subscribe: ["fragtree.workers", "_INBOX.>"]
   } }] }`,
);

const natsEnv = { NATS_USER: 'lab', NATS_PASSWORD: PASSWORD, NATS_CA: ca, NATS_CERT: cert, NATS_KEY: key };
const cluster = useCluster({ natsFlags: ['--config', config], natsEnv });

/** The development server has no TLS, so a proxy that demands a client certificate stands in front of it. */
async function temporalBehindTls() {
  const [host, port] = cluster.env.TEMPORAL_ADDRESS.split(':');
  const pem = { cert: readFileSync(cert), key: readFileSync(key), ca: readFileSync(ca) };
  const proxy: Server = createServer({ ...pem, requestCert: true, ALPNProtocols: ['h2'] }, (socket) => {
    const server = connect(Number(port), host).on('error', () => socket.destroy());
    socket
      .on('error', () => server.destroy())
      .pipe(server)
      .pipe(socket);
  });
  const proxyPort = await freePort();
  await once(proxy.listen(proxyPort, host), 'listening');
  onTestFinished(() => void proxy.close());
  return {
    TEMPORAL_ADDRESS: `${host}:${proxyPort}`,
    TEMPORAL_TLS_SERVER_NAME: 'localhost',
    TEMPORAL_TLS_SERVER_CA_CERT_PATH: ca,
  };
}

test('a run works over mutual TLS with a restricted user, and no secret is left anywhere', async () => {
  const env = {
    ...(await temporalBehindTls()),
    ...{ TEMPORAL_TLS_CLIENT_CERT_PATH: cert, TEMPORAL_TLS_CLIENT_KEY_PATH: key, TEMPORAL_API_KEY: `key-${PASSWORD}` },
    ...{
      NATS_USER: '',
      NATS_PASSWORD: '',
      NATS_URL: cluster.nats.url.replace('nats://', `tls://lab:${encodeURIComponent(PASSWORD)}@`),
    },
  };
  const worker = cluster.start(['worker', '--threads', '1', '--log-level', 'debug'], env);
  await until(() => worker.output.stderr.includes('worker ready') || hasEnded(worker.child));
  expect(worker.output.stderr).toContain('worker ready');
  const run = await smallRun(cluster, 3);
  const said = await run.expectSameAsLocal(cluster.fragtree(run.args, env));
  const status = await cluster.status();
  expect(status.workers).toHaveLength(1);

  const traces = [said, worker.output.stderr, JSON.stringify(status)];
  traces.push(...readdirSync(run.output).map((file) => readFileSync(join(run.output, file), 'latin1')));
  for await (const { history } of cluster.link.temporal.workflow.list().intoHistories()) {
    traces.push(
      JSON.stringify(history, (_, value) =>
        typeof value === 'string' ? `${value} ${Buffer.from(value, 'base64')}` : value,
      ),
    );
  }
  expect(traces.at(-1)).toContain('"runId\\":\\"' + run.id());
  for (const trace of traces) expect(trace).not.toContain('of-the-test');
});

test.each([
  [{ NATS_PASSWORD: 'wrong-of-the-test' }, /refused the credentials.*NATS_USER/],
  [{ NATS_CA: '' }, /TLS with NATS.*NATS_CA/],
  [{ NATS_KEY: join(folder, 'absent.pem') }, /the file that NATS_KEY names/],
  [{ NATS_URL: 'nats://lab:wrong-of-the-test@[' }, /NATS_URL is not a URL/],
])('%j is refused at once, without the secret', async (change, message) => {
  const error = await connectCluster({ ...cluster.env, ...change }).catch((reason) => reason);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('of-the-test');
});

test('Temporal refuses a client without a certificate', async () => {
  const env = { ...cluster.env, ...(await temporalBehindTls()), FRAGTREE_CONNECT_SECONDS: '0.1' };
  await expect(connectCluster(env)).rejects.toThrow('cannot reach Temporal');
});

test('NATS takes a token, and an NKey', async () => {
  const user = nkeys.createUser();
  const [seed, nkeyConfig] = [join(folder, 'user.nk'), join(folder, 'nkey.conf')];
  writeFileSync(seed, `${Buffer.from(user.getSeed())}\n`);
  writeFileSync(nkeyConfig, `authorization { timeout: 20, users: [{ nkey: ${user.getPublicKey()} }] }`);
  for (const [flags, env] of [
    [['--auth', 'sesame'], { NATS_TOKEN: 'sesame' }],
    [['--config', nkeyConfig], { NATS_NKEY: seed }],
  ] as const) {
    const server = await startNats(scratch(), [...flags]);
    onTestFinished(server.kill);
    await (await server.connect(env)).close();
    await expect(server.connect()).rejects.toThrow('refused the credentials');
  }
});
