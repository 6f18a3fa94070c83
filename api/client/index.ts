// The typed client. It runs in Node and in browsers, and depends on nothing else in this package.
export { type CairnClient, type ClientOptions, createClient, ProblemError, type Schemas, unwrap } from './client.js';
export { type CairnEvent, streamEvents, type StreamOptions } from './events.js';
