import createFetchClient, { type Client } from 'openapi-fetch';
import type { components, paths } from './schema.js';

/** The API's named types: `Schemas['Link']`. What a request sends has the suffix `Input`. */
export type Schemas = components['schemas'];
export type CairnClient = Client<paths>;

export interface ClientOptions {
  /** Such as "http://127.0.0.1:8080". */
  baseUrl: string;
  token?: string;
  fetch?: (request: Request) => Promise<Response>;
}

export function createClient({ baseUrl, token, fetch }: ClientOptions): CairnClient {
  return createFetchClient<paths>({ baseUrl, fetch, headers: token ? { authorization: `Bearer ${token}` } : {} });
}

/** The service refused a request. */
export class ProblemError extends Error {
  override name = 'ProblemError';

  constructor(readonly problem: Schemas['Problem']) {
    super(problem.detail);
  }
}

/** The body of a successful call; a refusal throws `ProblemError`. `await unwrap(client.GET('/v1/topology'))` */
export async function unwrap<T>(call: Promise<{ data?: T; error?: unknown; response: Response }>): Promise<T> {
  const { data, error, response } = await call;
  if (response.ok) return data as T;
  if (typeof error === 'object' && error !== null && 'detail' in error) {
    throw new ProblemError(error as Schemas['Problem']);
  }
  // A proxy, or some other service, answered.
  const { status, statusText: title } = response;
  const code = status === 502 || status === 503 || status === 504 ? 'unavailable' : 'internal';
  throw new ProblemError({ type: 'about:blank', title, status, code, detail: `HTTP ${status} ${title}`.trim() });
}
