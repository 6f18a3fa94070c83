// Loaded into a service with --import. Each connection to STALL_SOCKET is told the longest gap between turns of the
// event loop since the one before: by the clock, and in the main thread's own CPU time, which a busy machine leaves true.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { isMainThread } from 'node:worker_threads';

const now = () => ({
  clockMs: performance.now(),
  cpuMs: parseInt(readFileSync('/proc/thread-self/schedstat', 'latin1')) / 1e6,
});

if (isMainThread) {
  let [last, longest] = [now(), { clockMs: 0, cpuMs: 0 }];
  const turn = () => {
    const before = last;
    last = now();
    for (const key in longest) longest[key] = Math.max(longest[key], last[key] - before[key]);
  };
  setInterval(turn, 2).unref();
  createServer((socket) => {
    turn();
    socket.end(JSON.stringify(longest));
    longest = { clockMs: 0, cpuMs: 0 };
  })
    .listen(process.env.STALL_SOCKET)
    .unref();
}
