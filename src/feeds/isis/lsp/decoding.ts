import { MalformedError } from '../../../wire/reader.js';

export interface DecodeOptions {
  /** Read protection types by draft-kompella-isis-ompls-extensions-00 section 5.1, not by RFC 5307. */
  draftProtection?: boolean;
}

/** The decoding of one LSP: its options, and what had to be skipped. */
export class Decoding {
  readonly malformed: string[] = [];

  constructor(readonly options: DecodeOptions) {}

  attempt(what: string, read: () => unknown): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      this.malformed.push(`${what}: ${error.message}`);
    }
  }
}
