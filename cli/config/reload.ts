// A file that is emptied, cut short or caught half written is still valid YAML. So a reload takes a protection away only
// where the file says so in words, and never because a setting is absent.
import { z } from 'zod';
import { CairnError } from '../../src/base/errors.js';
import { readConfigText, settingsIn } from './read.js';
import { type Config, configSchema } from './schema.js';
import { parseYaml } from './yaml.js';

const KEY_LISTS = ['keys', 'areaKeys', 'domainKeys'] as const;

type Stated = Partial<Record<'access' | 'pcep', Record<string, unknown>>>;
type InterfaceEntry = string | ({ interface: string } & Partial<Record<(typeof KEY_LISTS)[number], unknown[]>>);

/** The file's settings, if they can safely replace the running ones. */
export async function rereadConfig(path: string | undefined, running: Config): Promise<Config> {
  if (path === undefined) return configSchema.parse({});
  const text = await readConfigText(path);
  const reloaded = await settingsIn(text, path);
  const stated = parseYaml(z.unknown(), text, path) as Stated;
  if (Object.keys(stated).length === 0) throw new CairnError('invalid-config', `${path} holds no settings`);
  for (const [setting, remedy] of lostProtections(running, reloaded, stated)) {
    throw new CairnError('invalid-config', `${path} no longer has ${setting}; to do without, ${remedy}`);
  }
  return reloaded;
}

function* lostProtections(running: Config, reloaded: Config, stated: Stated): Iterable<[string, string]> {
  if (running.access.tokens.length > 0 && !stated.access?.tokens) yield ['access.tokens', 'write "tokens: []"'];
  for (const list of ['keys', 'allow'] as const) {
    if (running.pcep[list].length > 0 && !stated.pcep?.[list]) yield [`pcep.${list}`, `write "${list}: []"`];
  }
  if (running.pcep.tls && !reloaded.pcep.tls) yield ['pcep.tls', 'restart'];
  if (running.pcep.tls?.crl && !reloaded.pcep.tls?.crl) yield ['pcep.tls.crl', 'restart'];
  if (!running.pcep.allowKnownRouters && stated.pcep?.allowKnownRouters === undefined) {
    yield ['pcep.allowKnownRouters', 'set it to true'];
  }
  for (const section of ['ospf', 'ospfv3', 'isis'] as const) {
    const entries = settingsAmong(reloaded[section]);
    for (const before of settingsAmong(running[section])) {
      const after = entries.find((entry) => entry.interface === before.interface);
      const lost = KEY_LISTS.find((list) => before[list]?.length && !after?.[list]);
      if (lost) yield [`${section} ${lost} for ${before.interface}`, `write "${lost}: []"`];
    }
  }
  for (const { address, port, key } of running.bgpLs?.peers ?? []) {
    const after = reloaded.bgpLs?.peers.find((peer) => peer.address === address && peer.port === port);
    if (key !== undefined && after && after.key === undefined) yield [`the key of BGP peer ${address}`, 'restart'];
  }
}

const settingsAmong = (entries: InterfaceEntry[]) => entries.filter((entry) => typeof entry !== 'string');
