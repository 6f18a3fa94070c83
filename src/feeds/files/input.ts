// The bytes of a file, unzipped where need be, in chunks that are small enough to keep the event loop turning.
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { CairnError } from '../../base/errors.js';

/** A path; or bytes or a stream, with a name for messages. */
export type FileInput = string | { name: string; content: Uint8Array | AsyncIterable<Uint8Array> };

export interface OpenedInput {
  /** The first bytes: at least HEAD_BYTES, unless the file is shorter. */
  head: Uint8Array;
  /** All of it, the head included. Leaving the loop closes the file. */
  chunks: AsyncIterable<Uint8Array>;
}

const HEAD_BYTES = 8;
const CHUNK_BYTES = 256 * 1024;

export async function openInput(input: FileInput, maxUnzippedBytes: number): Promise<OpenedInput> {
  const content = typeof input === 'string' ? createReadStream(input, { highWaterMark: CHUNK_BYTES }) : input.content;
  const raw = await withHead(content instanceof Uint8Array ? sliced(content) : content);
  const isGzip = raw.head[0] === 0x1f && raw.head[1] === 0x8b;
  return isGzip ? withHead(unzipped(raw.chunks, maxUnzippedBytes, nameOf(input))) : raw;
}

export function nameOf(input: FileInput): string {
  return typeof input === 'string' ? input : input.name;
}

/** Whether zlib refused the data, as opposed to the system failing to read it. */
export function isUnzipError(error: unknown): error is Error {
  return error instanceof Error && 'code' in error && String(error.code).startsWith('Z_');
}

export function tooLarge(name: string, what: string, limitBytes: number): CairnError {
  return new CairnError('too-large', `${name}: ${what} is over the limit of ${limitBytes / 2 ** 20} MiB`);
}

function sliced(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  const starts = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) => index * CHUNK_BYTES);
  return Readable.from(starts.map((at) => bytes.subarray(at, at + CHUNK_BYTES)));
}

async function withHead(source: AsyncIterable<Uint8Array>): Promise<OpenedInput> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < HEAD_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncIterable<Uint8Array> {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}

async function* unzipped(zipped: AsyncIterable<Uint8Array>, limit: number, name: string): AsyncIterable<Uint8Array> {
  // An error on either side reaches the loop below, so the callback has nothing left to do.
  const output = pipeline(zipped, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  let total = 0;
  for await (const chunk of output as AsyncIterable<Buffer>) {
    total += chunk.length;
    if (total > limit) throw tooLarge(name, 'its unzipped size', limit);
    yield chunk;
  }
}
