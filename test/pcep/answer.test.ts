import { expect, test } from 'vitest';
import { computePath } from '../../src/paths/compute.js';
import { solveBatch } from '../../src/pcep/requests/answer.js';
import { Snapshot } from '../../src/ted/snapshot.js';
import { corner, square } from '../support/pcc.js';

test.each([
  [1, 'ero'],
  [2, 'noPath'],
])('a request whose search runs out of time %i times gets its %s', async (stalls, kind) => {
  const compute = async (snapshot, request) =>
    stalls-- > 0 ? { status: 'undecided', paths: [] } : computePath(snapshot, request);
  const request = {
    head: { kind: 'rp', requestId: 1 },
    objects: [{ kind: 'endPoints', source: corner(1), destination: corner(4) }],
  };
  const [response] = await solveBatch(
    { requests: [request] },
    {
      paths: { compute },
      snapshot: Snapshot.of(square()),
      client: { capabilities: { sr: {}, srv6: {} } },
      takenByGroup: () => ({ must: [], wished: [] }),
    },
  );
  expect(response.map((object) => object.kind)).toContain(kind);
});
