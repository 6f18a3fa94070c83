import { readFileSync } from 'node:fs';
import { serializerCompiler } from 'fastify-type-provider-zod';
import { createServer } from '../../api/server.js';
import { feedDocument } from '../../src/feeds/files/document.js';
import { Ted } from '../../src/ted/ted.js';

/** The snapshot of a topology document, given as an object or as the path of a file. */
export function snapshotOf(document, options) {
  const ted = new Ted(options);
  feedDocument(
    ted,
    typeof document === 'string' ? readFileSync(document) : Buffer.from(JSON.stringify(document)),
    'test',
  );
  return ted.snapshot();
}

/** A stand-in for the TED whose snapshot the test sets: `source.edit({ removedLinks: ['a'] })`. */
export function editableSource(snapshot) {
  const listeners = new Set();
  return {
    snapshot: () => snapshot,
    subscribe: (listener) => (listeners.add(listener), () => listeners.delete(listener)),
    edit(edit) {
      const previous = snapshot;
      snapshot = previous.with({ version: previous.version + 1, ...edit });
      for (const listener of listeners) listener(snapshot, previous);
    },
  };
}

/** A server for `inject` tests, which answers 500 where a response breaks its schema. */
export async function strictServer() {
  return (await createServer()).setSerializerCompiler(serializerCompiler);
}
