// The path request: in the form, in the URL, and as a curl command.
import { signal } from '@preact/signals';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { nameOf, shown, standIn } from '../state/network.js';
import { baseUrl, client, messageOf, token, upload } from '../state/session.js';

export type Request = Schemas['PathRequestInput'];

export const draft = signal<Request>({ from: '', to: '' });
export const outcome = signal<{ request: Request; answer?: Schemas['PathAnswer']; problem?: string } | undefined>(
  undefined,
);
/** Rises when the draft is replaced from outside the form, whose fields then start afresh. */
export const formGeneration = signal(0);

let asking: AbortController | undefined;
let lastUpload: Promise<unknown> = Promise.resolve();

/** The server reads one file at a time, so each request waits for the one before it. */
function askOfFile(file: Blob, request: Request, signal: AbortSignal): Promise<Schemas['PathAnswer']> {
  const answer = lastUpload.then(() => {
    signal.throwIfAborted();
    const params = { query: { request: JSON.stringify(request) } };
    return unwrap(client.peek().POST('/v1/previews/paths', { ...upload(file), params }));
  });
  lastUpload = answer.catch(() => {});
  return answer;
}

export async function ask(request: Request = draft.peek()): Promise<void> {
  asking?.abort();
  const { signal } = (asking = new AbortController());
  history.replaceState(null, '', `#${new URLSearchParams({ path: JSON.stringify(request) }).toString()}`);
  const { at, file } = standIn.peek() ?? {};
  try {
    const answer = await (file
      ? askOfFile(file, request, signal)
      : unwrap(client.peek().POST('/v1/paths', { body: { ...request, at }, signal })));
    if (!signal.aborted) outcome.value = { request, answer };
  } catch (error) {
    if (!signal.aborted) outcome.value = { request, problem: messageOf(error) };
  }
}

export function replaceDraft(request: Request): void {
  draft.value = request;
  formGeneration.value++;
  if (request.from && request.to) return void ask(request);
  asking?.abort();
  outcome.value = undefined;
  history.replaceState(null, '', location.pathname);
}

/** A router's name where that is unique, else its id. */
export function handleOf(id: string): string {
  const name = nameOf(id);
  return [...shown.peek().nodes.values()].filter((node) => node.name === name).length === 1 ? name : id;
}

/** The first click gives the head end, the second the tail end, and the next starts again. */
export function pickEnd(id: string): void {
  const request = draft.peek();
  replaceDraft(
    request.from && !request.to && request.from !== handleOf(id)
      ? { ...request, to: handleOf(id) }
      : { ...request, from: handleOf(id), to: '' },
  );
}

export function restoreFromUrl(): void {
  const restore = (): void => {
    const text = new URLSearchParams(location.hash.slice(1)).get('path');
    if (text === null) return;
    try {
      replaceDraft({ from: '', to: '', ...(JSON.parse(text) as Partial<Request>) });
    } catch {
      outcome.value = { request: draft.peek(), problem: 'The request in this link is cut short or damaged.' };
    }
  };
  addEventListener('hashchange', restore);
  restore();
}

export function asCurl(request: Request): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
  const authorization = token.peek() ? ' -H "Authorization: Bearer $CAIRN_TOKEN"' : '';
  return `curl ${quoted(`${baseUrl}/v1/paths`)}${authorization} --json ${quoted(JSON.stringify(request))}`;
}
