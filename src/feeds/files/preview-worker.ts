import { CairnError, type ErrorCode } from '../../base/errors.js';
import { Ted } from '../../ted/ted.js';
import { captureConsumers } from './consumers.js';
import { loadFile } from './load.js';

const MAX_UNZIPPED_BYTES = 256 << 20;

export type PreviewResult = { json: string } | { code: ErrorCode; message: string };

/** Loads a file into a TED of its own, and returns the answer's text, so that the main thread need not make it. */
export default async function preview(content: Uint8Array): Promise<PreviewResult> {
  const ted = new Ted();
  try {
    const options = { ted, consumers: captureConsumers(ted), maxUnzippedBytes: MAX_UNZIPPED_BYTES };
    const { warnings = [] } = await loadFile({ name: 'the file', content }, options);
    return { json: JSON.stringify({ topology: ted.snapshot().toTopology(), warnings }) };
  } catch (error) {
    if (error instanceof CairnError) return { code: error.code, message: error.message };
    throw error;
  }
}
