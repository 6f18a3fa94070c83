// Runs inside a lab's namespace. It is handed a listening socket from outside, and joins each connection to the same
// loopback port inside.
import { connect } from 'node:net';
import { pipeline } from 'node:stream';

process.on('message', (port, server) => {
  server.on('connection', (outside) => {
    const inside = connect({ host: '127.0.0.1', port, noDelay: true });
    pipeline(outside.setNoDelay(), inside, outside, () => {});
  });
  process.send(port);
});
process.on('disconnect', () => process.exit());
