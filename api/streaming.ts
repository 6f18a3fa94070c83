// Large answers go out a chunk at a time, so that hellos and other requests get their turn in between.
import { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { chunksInTurns } from '../src/base/turns.js';
import { jsonPieces, LazyList } from '../src/export/json.js';
import type { App } from './app.js';

const LONG_CHARACTERS = 256 << 10;
const [FEW_ITEMS, MANY_ITEMS] = [8, 100];

const streamOf = (pieces: Iterable<string>): Readable => Readable.from(chunksInTurns(pieces), { objectMode: false });

export function sendInPieces(reply: FastifyReply, mediaType: string, pieces: Iterable<string>): never {
  // The cast lets a typed route return the reply in place of its schema's type.
  return reply.type(`${mediaType}; charset=utf-8`).send(streamOf(pieces)) as never;
}

/** Between a few items and many, the size of the first decides. */
function isLong(member: unknown): member is unknown[] {
  if (!Array.isArray(member) || member.length <= FEW_ITEMS) return false;
  return member.length > MANY_ITEMS || member.length * JSON.stringify(member[0]).length > LONG_CHARACTERS;
}

/** Does the same for any route that returns an object with a long list in it. */
export function streamLongLists(app: App): void {
  const heldBack = new WeakMap<FastifyReply, object>();
  app.addHook('preSerialization', (_request, reply, answer: object | null, done) => {
    if (!answer || !Object.values(answer).some(isLong)) return done(null, answer);
    const members = Object.entries(answer).map(([name, member]: [string, unknown]) => [
      name,
      isLong(member) ? new LazyList(member) : member,
    ]);
    heldBack.set(reply, Object.fromEntries(members) as object);
    done(null, {});
  });
  app.addHook('onSend', (_request, reply, payload, done) => {
    const answer = heldBack.get(reply);
    heldBack.delete(reply);
    done(null, answer ? streamOf(jsonPieces(answer)) : payload);
  });
}
