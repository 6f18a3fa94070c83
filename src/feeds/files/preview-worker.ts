import { move, transferableSymbol, valueSymbol } from 'piscina';
import { CairnError, type ErrorCode } from '../../base/errors.js';
import { Ted } from '../../ted/ted.js';
import { captureConsumers } from './consumers.js';
import { loadFile } from './load.js';

const MAX_UNZIPPED_BYTES = 256 << 20;

export type PreviewResult = { json: Uint8Array } | { code: ErrorCode; message: string };

function handedOver(json: Uint8Array): PreviewResult {
  return move({ [transferableSymbol]: json.buffer, [valueSymbol]: { json } }) as unknown as PreviewResult;
}

/** Loads a file into a TED of its own, and returns the answer's text, so that the main thread need not make it. */
export default async function preview(content: Uint8Array): Promise<PreviewResult> {
  const ted = new Ted();
  try {
    const options = { ted, consumers: captureConsumers(ted), maxUnzippedBytes: MAX_UNZIPPED_BYTES };
    const { warnings = [] } = await loadFile({ name: 'the file', content }, options);
    return handedOver(new TextEncoder().encode(JSON.stringify({ topology: ted.snapshot().toTopology(), warnings })));
  } catch (error) {
    if (error instanceof CairnError) return { code: error.code, message: error.message };
    throw error;
  }
}
