import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { type CairnClient, ProblemError, type Schemas, unwrap } from './client.js';

export type CairnEvent = Schemas['Event'];

export interface StreamOptions {
  /** Ends the iteration. */
  signal?: AbortSignal;
  /** Told when the connection is made, and when it is lost. */
  onConnection?: (connected: boolean) => void;
}

/** Three missed heartbeats. */
const SILENCE_MS = 35_000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 4000;

/**
 * The service's events, without end. The first is a `reset`, as is any that follows a gap: read the state then.
 * A lost connection is made again and resumed; a refusal that waiting will not mend, such as 401, is thrown.
 */
export async function* streamEvents(client: CairnClient, options: StreamOptions = {}): AsyncGenerator<CairnEvent> {
  const { signal, onConnection } = options;
  let lastId: string | undefined;
  let retryMs = FIRST_RETRY_MS;
  const connected = (): void => {
    retryMs = FIRST_RETRY_MS;
    onConnection?.(true);
  };
  while (!signal?.aborted) {
    try {
      for await (const message of messages(client, lastId, connected, signal)) {
        lastId = message.id ?? lastId;
        yield JSON.parse(message.data) as CairnEvent;
      }
    } catch (error) {
      if (error instanceof ProblemError && error.problem.status < 500 && error.problem.status !== 429) throw error;
    }
    if (signal?.aborted) return;
    onConnection?.(false);
    await pause(retryMs, signal);
    retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
  }
}

/** The messages of one connection. */
async function* messages(
  client: CairnClient,
  lastId: string | undefined,
  onOpen: () => void,
  signal: AbortSignal | undefined,
): AsyncGenerator<EventSourceMessage> {
  const connection = new AbortController();
  const close = (): void => connection.abort();
  const unlessSilent = async <T>(step: Promise<T>): Promise<T> => {
    const timer = setTimeout(close, SILENCE_MS);
    return step.finally(() => clearTimeout(timer));
  };
  signal?.addEventListener('abort', close);
  try {
    const params = { header: { 'last-event-id': lastId } };
    const call = client.GET('/v1/events', { params, parseAs: 'stream', signal: connection.signal });
    const reader = (await unlessSilent(unwrap(call)))!.pipeThrough(new TextDecoderStream()).getReader();
    onOpen();
    const parsed: EventSourceMessage[] = [];
    const parser = createParser({ onEvent: (message) => parsed.push(message) });
    for (let chunk; !(chunk = await unlessSilent(reader.read())).done;) {
      parser.feed(chunk.value);
      yield* parsed.splice(0);
    }
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', done);
      resolve();
    };
    const timer = setTimeout(done, ms);
    signal?.addEventListener('abort', done);
  });
}
