import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';

const CHUNK_CHARACTERS = 256 << 10;

/** Sends a large body a chunk at a time, so that hellos and other requests get their turn in between. */
export function sendInPieces(reply: FastifyReply, mediaType: string, pieces: Iterable<string>): never {
  async function* chunks(): AsyncGenerator<string> {
    let chunk = '';
    for (const piece of pieces) {
      chunk += piece;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
      await setImmediate();
    }
    if (chunk) yield chunk;
  }
  // The cast lets a typed route return the reply in place of its schema's type.
  return reply.type(`${mediaType}; charset=utf-8`).send(Readable.from(chunks(), { objectMode: false })) as never;
}
