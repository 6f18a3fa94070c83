// The path request: in the form, in the URL, and as a curl command.
import { signal } from '@preact/signals';
import { type Schemas, unwrap } from '../../api/client/index.js';
import { nameOf, shown, standIn } from '../state/network.js';
import { baseUrl, client, messageOf, token, upload } from '../state/session.js';
import { putInUrl } from '../state/url.js';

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
  putInUrl('path', JSON.stringify(request));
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
  putInUrl('path', undefined);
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

export function restoreRequest(json: string): void {
  try {
    replaceDraft({ from: '', to: '', ...(JSON.parse(json) as Partial<Request>) });
  } catch {
    outcome.value = { request: draft.peek(), problem: 'The request in this link is cut short or damaged.' };
  }
}

export function asCurl(request: Request): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
  const authorization = token.peek() ? ' -H "Authorization: Bearer $CAIRN_TOKEN"' : '';
  return `curl ${quoted(`${baseUrl}/v1/paths`)}${authorization} --json ${quoted(JSON.stringify(request))}`;
}
