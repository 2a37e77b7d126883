import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { Aedes } from 'aedes';
import { inject, onTestFinished } from 'vitest';
import { WebSocketServer, createWebSocketStream } from 'ws';
import { until } from './command.js';
import { scratch } from './scratch.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port as number;
}

/** A certificate for 127.0.0.1, and a login. */
export function secrets(username: string, password: string) {
  const [cert, key] = ['cert.pem', 'key.pem'].map(
    (
      (folder) => (name) =>
        join(folder, name)
    )(scratch()),
  );
  const subject = ['-subj', '/CN=127.0.0.1', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
    { stdio: 'ignore' },
  );
  return { cert, key, username, password, hasRights: true };
}

/** A broker on loopback: mosquitto where it is installed, and else one in this process. Gives what stops it. */
export async function startBroker(port: number, locked?: ReturnType<typeof secrets>) {
  const stop = await (inject('mosquitto') ? startMosquitto : startEmbedded)(port, locked);
  onTestFinished(stop);
  await until(() => once(connect(port, '127.0.0.1').end(), 'connect'));
  return stop;
}

/** A broker that speaks only MQTT 3.1.1, on a TCP port and on a WebSocket port. */
export async function startBrokerWithoutMqtt5() {
  const broker = await Aedes.createBroker();
  const server = createServer(broker.handle).listen(0, '127.0.0.1');
  const webServer = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  webServer.on('connection', (socket) => broker.handle(createWebSocketStream(socket)));
  onTestFinished(async () => {
    server.close();
    webServer.close();
    await new Promise((done) => broker.close(done));
  });
  await Promise.all([once(server, 'listening'), once(webServer, 'listening')]);
  return { mqtt: server.address().port as number, ws: webServer.address().port as number };
}

function startMosquitto(port, locked) {
  const folder = scratch({ passwords: '', rights: 'user nobody\n' });
  const [config, passwords] = ['config', 'passwords'].map((name) => join(folder, name));
  chmodSync(passwords, 0o600);
  if (locked) execFileSync('mosquitto_passwd', ['-b', passwords, locked.username, locked.password]);
  const access = locked
    ? [`password_file ${passwords}`, `certfile ${locked.cert}`, `keyfile ${locked.key}`]
    : ['allow_anonymous true'];
  if (locked && !locked.hasRights) access.push(`acl_file ${join(folder, 'rights')}`);
  writeFileSync(
    config,
    [`user ${userInfo().username}`, `listener ${port} 127.0.0.1`, ...access, ''].join('\n'),
  );
  const child = spawn(inject('mosquitto'), ['-c', config], { stdio: 'ignore' });
  const closed = once(child, 'close');
  return async () => void (child.kill('SIGKILL'), await closed);
}

async function startEmbedded(port, locked) {
  const broker = await Aedes.createBroker();
  broker.authenticate = (_client, name, password, done) =>
    done(null, !locked || (name === locked.username && String(password) === locked.password));
  if (locked && !locked.hasRights) broker.authorizeForward = () => undefined;
  const server = locked
    ? createTlsServer({ cert: readFileSync(locked.cert), key: readFileSync(locked.key) }, broker.handle)
    : createServer(broker.handle);
  server.listen(port, '127.0.0.1');
  return async () => void (server.close(), await new Promise((done) => broker.close(done)));
}
