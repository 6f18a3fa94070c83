import type { z } from 'zod';
import { captureConsumers, type ConsumerSettings } from '../../src/feeds/files/consumers.js';
import { loadFile, type LoadOptions } from '../../src/feeds/files/load.js';
import { CairnError, messageOf } from '../../src/base/errors.js';
import { type ipsecSchema, securityAssociations } from '../config/ipsec.js';
import type { Context } from './context.js';

interface FileSettings extends ConsumerSettings {
  load: string[];
  ipsec?: z.infer<typeof ipsecSchema>;
}

interface FileOptions {
  /** Return while standard input is still open, and keep up with it. */
  follow: boolean;
  onCheckpoint?: (timeMs: number) => void;
}

/** Loads the files in turn, and standard input ("-") last, since it may never end. */
export async function startFiles(context: Context, settings: FileSettings, options: FileOptions): Promise<void> {
  const paths = new Set(settings.load);
  if (paths.size === 0) return;
  const readsStdin = paths.delete('-');
  if (readsStdin && process.stdin.isTTY) {
    throw new CairnError('invalid-file', '"--load -" reads a pipe, as in: tcpdump -U -w - | cairn serve --load -');
  }
  const loading: LoadOptions = {
    ted: context.ted,
    sources: context.sources,
    log: context.log,
    consumers: captureConsumers(context.ted, settings),
    ipsec: securityAssociations(settings.ipsec ?? []),
    onCheckpoint: options.onCheckpoint,
  };
  const last = readsStdin && !options.follow ? undefined : [...paths].at(-1);
  for (const path of paths) await loadFile(path, { ...loading, isFollowedByFile: path !== last });
  if (!readsStdin) return;

  const reading = loadFile({ name: 'standard input', content: process.stdin }, { ...loading, follow: options.follow });
  if (options.follow) readInBackground(context, reading);
  else await reading;
}

function readInBackground(context: Context, reading: Promise<unknown>): void {
  let isStopping = false;
  const ended = reading.catch((error: unknown) => isStopping || context.log.error({}, messageOf(error)));
  context.onStop(async () => {
    isStopping = true;
    process.stdin.destroy();
    await ended;
  });
}
