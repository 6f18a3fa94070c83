// The six-router network, heard live over each kind of link, with and without authentication.
import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkPaths, labDescription, startLab } from '../support/lab.js';
import { eventually, isReady, neighborsOn, originatorsIn, sourceOf } from './isis-support.js';

const ROUTERS = [1, 2, 3, 4, 5, 6];
const NAMES = ROUTERS.map((router) => `r${router}`);
const startSix = (description) =>
  startLab({ ...labDescription('six'), protocols: ['isis'], daemons: {}, ...description });

async function expectTheWholeNetwork(lab, cairn) {
  await eventually(() => isReady(cairn));
  await eventually(() => checkPaths(cairn.url, 'six')).catch(async (cause) => {
    const views = ROUTERS.map((router) => lab.vtysh(router, 'show isis neighbor', 'show isis database').catch(String));
    const held = (await cairn.get('/v1/lsdb')).items.map(({ id, sequence }) => `${id} #${sequence}`);
    throw new Error([...(await Promise.all(views)), 'Cairn holds:', ...held, cairn.log()].join('\n'), { cause });
  });
  for (const cases of ['six', 'six-full']) await checkPaths(cairn.url, 'six', cases);
  const { nodes, inactiveLinks, stale } = await cairn.get('/v1/topology');
  expect([nodes.length, inactiveLinks, stale]).toEqual([7, [], false]);
  for (const router of ROUTERS) expect(await originatorsIn(lab, router)).toEqual(NAMES);
}

let plain, secured;
beforeAll(async () => {
  const domainPassword = ['router isis 1', ' domain-password md5 domain-secret authenticate snp validate'];
  [plain, secured] = await Promise.all([
    startSix({ taps: [{ router: 1 }, { router: 3, broadcast: true }] }),
    startSix({
      taps: [
        { router: 1, config: ['isis password md5 hello-secret'] },
        { router: 3, broadcast: true, config: ['isis password clear clear-secret'] },
      ],
      config: Object.fromEntries(ROUTERS.map((router) => [router, domainPassword])),
    }),
  ]);
}, 120_000);

const domainKeys = [{ algorithm: 'md5', secret: 'domain-secret' }];
const helloKey = (secret) => ({ algorithm: 'md5', secret });

describe.concurrent(
  'Cairn learns the whole network, and no router holds anything from it',
  { timeout: 150_000 },
  () => {
    test.each([
      ['point-to-point', 'tap1'],
      ['LAN', 'tap2'],
    ])('%s', async (_, name) => {
      const cairn = await plain.serve(['--isis', name]);
      await expectTheWholeNetwork(plain, cairn);
    });

    test('LAN, with a clear-text password and HMAC-MD5', async () => {
      const keys = [{ algorithm: 'simple', secret: 'clear-secret' }];
      const cairn = await secured.serve([], { config: { isis: [{ interface: 'tap2', keys, domainKeys }] } });
      await expectTheWholeNetwork(secured, cairn);
    });

    test('point-to-point with HMAC-MD5: wrong keys are named, and keys change without a lost adjacency', async () => {
      const settingsWith = (keys, domainKeys) => ({ isis: [{ interface: 'tap1', keys, domainKeys }] });
      const cairn = await secured.serve([], { config: settingsWith([helloKey('wrong-secret')]) });
      const reload = (...keys) => {
        writeFileSync(cairn.configFile, JSON.stringify(settingsWith(...keys)));
        cairn.child.kill('SIGHUP');
      };
      const says = (problem) => eventually(async () => (await sourceOf(cairn, 'tap1')).problem?.includes(problem));
      await says('its hellos fail authentication (md5): wrong key in "keys"');
      reload([helloKey('hello-secret')], [helloKey('wrong-secret')]);
      await says('fail authentication (md5): wrong key in "domainKeys"');
      reload([helloKey('hello-secret')], domainKeys);
      await expectTheWholeNetwork(secured, cairn);

      const flaps = async () =>
        /Adjacency flaps: (\d+)[^\n]*/.exec((await secured.vtysh(1, 'show isis neighbor detail')).split('tap1')[1])[1];
      const [flapsBefore, logBefore] = [await flaps(), cairn.log().length];
      reload([helloKey('hello-secret'), helloKey('next-secret')], domainKeys);
      await eventually(() => cairn.log().slice(logBefore).includes('reloaded'));
      await secured.configure(1, 'interface tap1', 'isis password md5 next-secret');
      const { counters } = await sourceOf(cairn, 'tap1');
      await eventually(async () => (await sourceOf(cairn, 'tap1')).counters.hellos > counters.hellos + 8);
      expect(await sourceOf(cairn, 'tap1')).toMatchObject({
        state: 'ready',
        counters: { authenticationFailures: counters.authenticationFailures },
      });
      // The router's timer for us starts at 30 s with each hello that it accepts.
      const [, holding] = /Up\s+(\d+)/.exec((await neighborsOn(secured, 1, 'tap1'))[0]);
      expect(Number(holding)).toBeGreaterThan(23);
      expect(await flaps()).toBe(flapsBefore);

      const answers = JSON.stringify([await cairn.get('/v1/sources'), await cairn.get('/v1/lsdb')]);
      expect(answers + cairn.log()).not.toContain('-secret');
    });
  },
);
