import type { z } from 'zod';
import { captureConsumers, type ConsumerSettings } from '../../src/feeds/files/consumers.js';
import { loadFile, type LoadOptions } from '../../src/feeds/files/load.js';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { type ipsecSchema, securityAssociations } from '../config/ipsec.js';
import type { Context } from './context.js';
import { type FeedOpener, inDomain } from '../../src/ted/facts.js';

type FileContext = Pick<Context, 'ted' | 'sources' | 'log' | 'onStop'>;

interface FileSettings extends ConsumerSettings {
  load: (string | { file: string; domain?: string })[];
  ipsec?: z.infer<typeof ipsecSchema>;
}

interface FileOptions {
  /** Return while standard input is still open, and keep up with it. */
  follow: boolean;
  onCheckpoint?: (timeMs: number) => void;
}

export async function startFiles(context: FileContext, settings: FileSettings, options: FileOptions): Promise<void> {
  const entries = settings.load.map((entry) => (typeof entry === 'string' ? { file: entry } : entry));
  for (const domain of new Set(entries.map((entry) => entry.domain))) {
    const paths = new Set(entries.filter((entry) => entry.domain === domain).map(({ file }) => file));
    await loadDomain(context, inDomain(context.ted, domain), paths, settings, options);
  }
}

/** Loads the files in turn, and standard input ("-") last, since it may never end. */
async function loadDomain(
  context: FileContext,
  ted: FeedOpener,
  paths: Set<string>,
  settings: FileSettings,
  options: FileOptions,
): Promise<void> {
  const readsStdin = paths.delete('-');
  if (readsStdin && process.stdin.isTTY) {
    throw new CairnError('invalid-file', '"--load -" reads a pipe, as in: tcpdump -U -w - | cairn serve --load -');
  }
  const loading: LoadOptions = {
    ted,
    sources: context.sources,
    log: context.log,
    consumers: captureConsumers(ted, settings),
    ipsec: securityAssociations(settings.ipsec ?? []),
    onCheckpoint: options.onCheckpoint,
  };
  const last = readsStdin && !options.follow ? undefined : [...paths].at(-1);
  // A command logs warnings alone, and router output is too loose a format to be read without a word.
  const announce = ({ name, summary }: Awaited<ReturnType<typeof loadFile>>): void => {
    if (summary && !options.follow) process.stderr.write(`${name} was read as ${summary}\n`);
  };
  for (const path of paths) announce(await loadFile(path, { ...loading, isFollowedByFile: path !== last }));
  if (!readsStdin) return;

  const reading = loadFile({ name: 'standard input', content: process.stdin }, { ...loading, follow: options.follow });
  if (options.follow) readInBackground(context, reading);
  else announce(await reading);
}

function readInBackground(context: FileContext, reading: Promise<unknown>): void {
  let isStopping = false;
  const ended = reading.catch((error: unknown) => isStopping || context.log.error({}, messageOf(error)));
  context.onStop(async () => {
    isStopping = true;
    process.stdin.destroy();
    await ended;
  });
}
