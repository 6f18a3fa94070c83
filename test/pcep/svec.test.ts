import { expect, test } from 'vitest';
import { SYNC_TIMEOUT_MS, SvecSets } from '../../src/pcep/requests/svec.js';

const vector = (requestIds, diversity = {}) => ({ head: { kind: 'svec', requestIds, diversity }, objects: [] });
const request = (requestId) => ({ head: { kind: 'rp', requestId }, objects: [] });

test('a set that stays incomplete expires, and names what is missing (RFC 5440 section 7.13.3)', () => {
  const sets = new SvecSets();
  sets.expect(vector([1, 2, 3]), 5);
  expect(sets.add(request(2))).toBeUndefined();
  expect([...sets.expire(SYNC_TIMEOUT_MS)]).toEqual([]);
  expect([...sets.expire(sets.deadlineMs)]).toEqual([{ requests: [request(2)], missingIds: [1, 3] }]);
  expect(sets.size).toBe(0);
});

test('two vectors of one set add up, and sets that overlap are refused', () => {
  const sets = new SvecSets();
  const vectors = [vector([1, 2], { node: true }), vector([2, 1], { srlg: true }), vector([2, 3])];
  expect(vectors.map((each) => sets.expect(each, 0))).toEqual([true, true, false]);
  sets.add(request(1));
  expect(sets.add(request(2)).vector.head.diversity).toEqual({ node: true, srlg: true });
});
