import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ourOpen } from '../../src/pcep/capabilities.js';
import { encodeMessage } from '../../src/pcep/codec/message.js';
import { PcepSession } from '../../src/pcep/session.js';
import { hex, piecesOf } from '../support/streams.js';

const wire = (type, ...objects) => encodeMessage({ type, objects });
const openObject = (fields) => ({ kind: 'open', keepaliveSeconds: 10, deadSeconds: 40, sessionId: 1, ...fields });
const open = (fields) => wire('open', openObject(fields));
const KEEPALIVE = wire('keepalive');

function summary(action) {
  if (!action.message) return action.type;
  const { type, objects } = action.message;
  const detail =
    type === 'error' ? ` ${objects[0].type}/${objects[0].value}` : type === 'close' ? ` ${objects[0].reason}` : '';
  return `${action.type} ${type}${detail}`;
}

function connected() {
  const session = new PcepSession(ourOpen({ keepaliveSeconds: 30, deadSeconds: 120 }, 1));
  expect(session.handle({ type: 'connected' }, 0).map(summary)).toEqual(['send open']);
  return {
    session,
    receive: (bytes, nowMs = 0) => session.handle({ type: 'bytes', bytes }, nowMs).map(summary),
    wait: () => [session.deadlineMs, ...session.handle({ type: 'timer' }, session.deadlineMs).map(summary)],
  };
}

function established(fields) {
  const peer = connected();
  expect(peer.receive(Buffer.concat([open(fields), KEEPALIVE]))).toEqual(['send keepalive', 'up']);
  return peer;
}

describe('establishment (RFC 5440 section 6.2)', () => {
  test.each([
    ['a Keepalive first', KEEPALIVE, '1/1'],
    ['text', Buffer.from('GET / HTTP/1.1\r\n'), '1/1'],
    ['StartTLS, where there is no TLS', wire('startTls'), '25/4'],
    ['two OPEN objects', wire('open', openObject(), openObject()), '1/1'],
    ['no setup type in common', open({ setupTypes: [2] }), '21/2'],
    ['SRv6 without its capability', open({ setupTypes: [3] }), '10/34'],
    ['an empty list of setup types', open({ setupTypes: [] }), '10/11'],
    ['an MSD of zero', open({ setupTypes: [1], sr: { msd: 0 } }), '10/21'],
  ])('%s is refused', (_, bytes, error) => {
    expect(connected().receive(bytes)).toEqual([`send error ${error}`, 'close']);
  });

  test('OpenWait and KeepWait last a minute', () => {
    expect(connected().wait()).toEqual([60_000, 'send error 1/2', 'close']);
    const { receive, wait } = connected();
    receive(open());
    expect([wait(), wait()]).toEqual([
      [30_000, 'send keepalive'],
      [60_000, 'send error 1/7', 'close'],
    ]);
  });

  test('the client may propose other timers, once', () => {
    const proposal = wire('error', { kind: 'error', type: 1, value: 4 }, openObject({ keepaliveSeconds: 5 }));
    const agreeing = connected();
    agreeing.receive(open());
    expect([agreeing.receive(proposal), agreeing.receive(KEEPALIVE)]).toEqual([['send open'], ['up']]);
    expect(agreeing.wait()).toEqual([5000, 'send keepalive']);
    expect(connected().receive(Buffer.concat([proposal, proposal]))).toEqual(['send open', 'send error 1/6', 'close']);
  });

  test.each([
    ['no capability', {}, { setupTypes: [0], msd: undefined }],
    ['the sub-TLV', { setupTypes: [1], sr: { msd: 4 } }, { setupTypes: [1], msd: 4 }],
    ['no limit', { setupTypes: [1], sr: { unlimited: true, msd: 0 } }, { setupTypes: [1], msd: undefined }],
    ['the early top-level TLV', { earlySr: { msd: 5 } }, { setupTypes: [0, 1], msd: 5 }],
    ['SR without its sub-TLV', { setupTypes: [0, 1] }, { setupTypes: [0, 1], msd: undefined }],
    ['both forms', { setupTypes: [1], sr: { msd: 4 }, earlySr: { msd: 9 } }, { setupTypes: [1], msd: 4 }],
  ])('an Open with %s is accepted (RFC 8664 appendix A)', (_, fields, { setupTypes, msd }) => {
    expect(established(fields).session.capabilities).toMatchObject({ setupTypes, sr: { msd } });
  });
});

describe('a session that is up', () => {
  test("keeps our keepalive and the client's dead timer", () => {
    const { receive, wait } = established();
    receive(KEEPALIVE, 15_000);
    expect([wait(), wait()]).toEqual([
      [30_000, 'send keepalive'],
      [55_000, 'send close 2', 'close'],
    ]);
  });

  test('never gives up on a client that sends no keepalives', () => {
    const { wait } = established({ keepaliveSeconds: 0, deadSeconds: 4 });
    expect([wait(), wait(), wait()].at(-1)).toEqual([90_000, 'send keepalive']);
  });

  test('closes on the fifth unknown message within a minute (section 6.9)', () => {
    const { receive } = established({ keepaliveSeconds: 0 });
    for (const atMs of [0, 1000, 2000, 3000, 60_500]) expect(receive(wire(99), atMs)).toEqual(['send error 2/0']);
    expect(receive(wire(99), 60_600)).toEqual(['send error 2/0', 'send close 5', 'close']);
  });

  test.each([
    ['an object longer than its message', hex('2003 0008 0210 0010'), ['send close 3', 'close']],
    ['an object of no length', hex('2003 0008 0210 0000'), ['send close 3', 'close']],
    ['an object with a short body', hex('2003 0008 0210 0004'), ['deliver request']],
    ['a Close', wire('close', { kind: 'close', reason: 1 }), ['close']],
    ['a report without the capability', wire('report'), ['send error 19/5', 'close']],
  ])('answers %s', (_, bytes, actions) => {
    expect(established().receive(bytes)).toEqual(actions);
  });
});

test('a stream that is split or joined anywhere gives the same actions', () => {
  const request = (requestId) =>
    wire('request', { kind: 'rp', requestId }, { kind: 'endPoints', source: '10.0.0.1', destination: '10.0.0.2' });
  const stream = Buffer.concat([open(), KEEPALIVE, request(1), KEEPALIVE, request(2), wire(99), hex('ffff ffff')]);
  const actionsFor = (pieces) => {
    const { session } = connected();
    return pieces.flatMap((bytes) => session.handle({ type: 'bytes', bytes }, 0));
  };
  const whole = actionsFor([stream]);
  expect(whole.map(summary).join()).toBe(
    'send keepalive,up,deliver request,deliver request,send error 2/0,send close 3,close',
  );
  fc.assert(fc.property(piecesOf(stream), (pieces) => void expect(actionsFor(pieces)).toEqual(whole)));
});
