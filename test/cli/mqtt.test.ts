import { connectAsync } from 'mqtt';
import { expect, it, onTestFinished } from 'vitest';
import { freePort, secrets, startBroker } from '../support/broker.js';
import { until } from '../support/command.js';
import { dotAt, startServe } from '../support/serve.js';

/** A client that keeps the last message of each topic. */
async function listenTo(port: number) {
  const client = await connectAsync(`mqtt://127.0.0.1:${port}`, { reconnectPeriod: 0 });
  onTestFinished(() => client.endAsync(true));
  const last: Record<string, unknown> = {};
  client.on('error', () => undefined);
  client.on(
    'message',
    (topic, payload) =>
      (last[topic] = String(payload).startsWith('{"') ? JSON.parse(String(payload)) : String(payload)),
  );
  await client.subscribeAsync('#');
  return {
    last,
    hears: (topic: string, expected: unknown) =>
      until(() => expect(last).toMatchObject({ [topic]: expected })),
    publish: (topic: string, body: unknown, retain = false) =>
      client.publishAsync(topic, typeof body === 'string' ? body : JSON.stringify(body), { retain, qos: 1 }),
  };
}

const signOn = (port: number, ...more: string[]) =>
  startServe(['scene.yaml', '--mqtt', `mqtt://127.0.0.1:${port}`, ...more]);

it('the commands arrive by topic, in order, and a refusal is published', async () => {
  const port = await freePort();
  await startBroker(port);
  const [{ hears, publish }, sign] = [await listenTo(port), await signOn(port)];
  await hears('ledloom/ledloom/availability', 'online');
  await publish('ledloom/ledloom/pages/own', {
    layer: { values: { n: 0 }, effect: 'meter', value: { live: 'n' } },
  });
  await publish('ledloom/ledloom/values', { n: '1', load: 0.5 });
  await publish('ledloom/ledloom/notifications', '{load} as it is');
  await publish('ledloom/ledloom/display', { brightness: 0.5 });
  await hears('ledloom/ledloom/state', {
    brightness: 0.5,
    values: { n: 1, load: 0.5 },
    queue: [{ name: '{load} as it is' }],
  });
  await publish('ledloom/ledloom/notifications', '');
  await publish('ledloom/ledloom/pages/own', '');
  await publish('ledloom/ledloom/pages/bad', { layer: { effect: 'image', src: 'scene.yaml' } });
  await hears('ledloom/ledloom/error', { topic: 'ledloom/ledloom/pages/bad', field: 'layer.src' });
  await publish('ledloom/ledloom/values/load', '1');
  await hears('ledloom/ledloom/error', { error: expect.stringContaining('no topic of a sign') });
  await sign.shows('########');
  await sign.stop('SIGTERM');
  await hears('ledloom/ledloom/availability', 'offline');
});

it('a sign is one device to Home Assistant, again when that comes back, and offline after a kill', async () => {
  const port = await freePort();
  await startBroker(port);
  const [{ hears, publish, last }, sign] = [await listenTo(port), await signOn(port, '--name', 'hall')];
  const topic = 'homeassistant/device/ledloom-hall/config';
  await hears(topic, {
    device: { identifiers: ['ledloom-hall'], name: 'hall' },
    origin: { name: 'ledloom' },
  });
  const { components, availability_topic: availability } = last[topic];
  const { light, notify, problem } = components;
  expect([light, notify, problem].map(({ platform }) => platform)).toEqual([
    'light',
    'notify',
    'binary_sensor',
  ]);
  await hears(problem.state_topic, 'OFF');

  for (const effect of light.effect_list) await publish(light.command_topic, { state: 'ON', effect });
  await publish(light.command_topic, { state: 'ON', brightness: 128, effect: 'fire', transition: 2 });
  await hears(light.state_topic, { state: 'ON', brightness: 128, effect: 'fire' });
  await publish(notify.command_topic, 'Washing is done');
  await publish(light.command_topic, { state: 'OFF' });
  await hears('ledloom/hall/state', { on: false, queue: [{ name: 'Washing is done' }] });
  expect(last['ledloom/hall/error']).toBeUndefined();

  delete last[topic];
  await publish('homeassistant/status', 'online');
  await hears(topic, { components });
  await sign.stop('SIGKILL');
  await hears(availability, 'offline');
});

it('a broker may be absent at start and restart, and only retained pages and values come again', async () => {
  const port = await freePort();
  const sign = await signOn(port);
  await sign.says('No connection to the MQTT broker');
  const stop = await startBroker(port);
  await (await listenTo(port)).hears('ledloom/ledloom/availability', 'online');
  sign.child.kill('SIGSTOP');
  await stop();
  await startBroker(port);
  const { publish, hears } = await listenTo(port);
  await publish('ledloom/ledloom/notifications', 'Old news', true);
  await publish('ledloom/ledloom/display', { on: false }, true);
  await publish('ledloom/ledloom/values', { load: 1 }, true);
  await publish('ledloom/ledloom/pages/kept', { text: 'x' }, true);
  sign.child.kill('SIGCONT');
  await hears('ledloom/ledloom/state', { values: { load: 1 }, pages: [{ name: 'kept' }] });
  expect(await sign.state()).toMatchObject({ on: true, queue: [] });
});

it('one message reaches all signs, or a group of them', async () => {
  const port = await freePort();
  await startBroker(port);
  const { publish, hears } = await listenTo(port);
  const [up, down] = [
    await signOn(port, '--name', 'up', '--group', 'bedrooms'),
    await signOn(port, '--name', 'down'),
  ];
  for (const name of ['up', 'down']) await hears(`ledloom/${name}/availability`, 'online');
  await publish('ledloom/bedrooms/notifications', { ...dotAt(1), hold: true });
  await publish('ledloom/all/notifications', { ...dotAt(2), hold: true });
  await Promise.all([up.shows('.#'), down.shows('..#')]);
});

it('TLS and a login come from the environment, and no password is logged', async () => {
  const [port, locked] = [await freePort(), secrets('sign', 'hunter2')];
  await startBroker(port, locked);
  const trusting = { LEDLOOM_MQTT_CA: locked.cert };
  const login = { LEDLOOM_MQTT_USERNAME: 'sign', LEDLOOM_MQTT_PASSWORD: 'hunter2' };
  for (const [user, env, outcome] of [
    ['', { ...trusting, ...login }, /Connected/],
    ['', login, /self.signed certificate/],
    ['sign:hunter3@', trusting, /Not authorized/],
  ] as const) {
    const { output, stop } = await startServe(['--mqtt', `mqtts://${user}127.0.0.1:${port}`], { env });
    await until(() => expect(output.stderr).toMatch(outcome));
    expect(JSON.stringify(await stop())).not.toContain('hunter');
  }
});
