import { move, transferableSymbol, valueSymbol } from 'piscina';
import { CairnError, type ErrorCode } from '../../base/errors.js';
import type { PathRequest } from '../../paths/request.js';
import { Ted } from '../../ted/ted.js';
import { captureConsumers } from './consumers.js';
import { loadFile } from './load.js';

const MAX_UNZIPPED_BYTES = 256 << 20;

/** With a request, the answer is its paths in place of the topology. */
export interface PreviewTask {
  content: Uint8Array;
  request?: PathRequest;
}

export type PreviewResult = { json: Uint8Array } | { code: ErrorCode; message: string };

function handedOver(json: Uint8Array): PreviewResult {
  return move({ [transferableSymbol]: json.buffer, [valueSymbol]: { json } }) as unknown as PreviewResult;
}

/** Loads a file into a TED of its own, and returns the answer's text, so that the main thread need not make it. */
export default async function preview({ content, request }: PreviewTask): Promise<PreviewResult> {
  const ted = new Ted();
  try {
    const options = { ted, consumers: captureConsumers(ted), maxUnzippedBytes: MAX_UNZIPPED_BYTES };
    const { format = 'capture', warnings = [] } = await loadFile({ name: 'the file', content }, options);
    const answer = request
      ? (await import('../../paths/compute.js')).computePath(ted.snapshot(), request)
      : { topology: ted.snapshot().toTopology(), format, warnings };
    return handedOver(new TextEncoder().encode(JSON.stringify(answer)));
  } catch (error) {
    if (error instanceof CairnError) return { code: error.code, message: error.message };
    throw error;
  }
}
