import type { FeedOpener } from '../ted/facts.js';
import type { CaptureConsumer } from './consumer.js';

const PROTOCOLS: ((ted: FeedOpener) => CaptureConsumer)[] = [];

/** A reader for every protocol. One set serves all the files that go into one TED. */
export function captureConsumers(ted: FeedOpener): CaptureConsumer[] {
  return PROTOCOLS.map((open) => open(ted));
}
