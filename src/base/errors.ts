/** Every way in which Cairn refuses something, with its HTTP status. docs/api.md lists the same codes. */
export const ERROR_STATUS = {
  'invalid-request': 400,
  'invalid-file': 400,
  'invalid-config': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'method-not-allowed': 405,
  conflict: 409,
  'no-path': 409,
  'precondition-failed': 412,
  'too-large': 413,
  'unsupported-media-type': 415,
  'unknown-node': 422,
  'unknown-link': 422,
  'unknown-name': 422,
  'ambiguous-name': 422,
  busy: 429,
  internal: 500,
  unavailable: 503,
  'storage-full': 507,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface ErrorDetails {
  /** The request field at fault, such as "exclude.nodes[1]". */
  field?: string;
  /** Further members of the problem document (RFC 9457 section 3.2). */
  extensions?: Record<string, unknown>;
  cause?: unknown;
}

/** A refusal whose message is written for the user: a problem document over HTTP, exit status 2 on the command line. */
export class CairnError extends Error {
  override name = 'CairnError';
  readonly field?: string;
  readonly extensions?: Record<string, unknown>;

  constructor(
    readonly code: ErrorCode,
    message: string,
    details: ErrorDetails = {},
  ) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.field = details.field;
    this.extensions = details.extensions;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
