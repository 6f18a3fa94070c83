// Books an LSP and follows its reroutes, as an SDN controller would. Ctrl-C gives the bandwidth back.
// Usage: node controller.js URL FROM TO BANDWIDTH
import { createClient, streamEvents, unwrap } from 'cairn-pce/client';

const [baseUrl, from, to, bandwidth] = process.argv.slice(2);
const client = createClient({ baseUrl, token: process.env.CAIRN_TOKEN });

const { id } = await unwrap(client.POST('/v1/lsps', { body: { from, to, bandwidth } }));
const thisLsp = { params: { path: { id } } };

const stop = new AbortController();
process.once('SIGINT', () => stop.abort());

for await (const event of streamEvents(client, { signal: stop.signal })) {
  // The first event is a reset, as is any that follows a gap in the stream.
  if (event.type !== 'reset' && event.change?.id !== id) continue;
  const { state, paths, reason } = await unwrap(client.GET('/v1/lsps/{id}', thisLsp));
  // A controller would program the head end here, from the path's ero or segments.
  console.log(state, paths[0]?.nodes.join(' > ') ?? reason.message);
}
await unwrap(client.DELETE('/v1/lsps/{id}', thisLsp));
