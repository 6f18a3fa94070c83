import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeMessage, MARKER } from '../../src/feeds/bgpls/codec/message.js';
import { BgpSession } from '../../src/feeds/bgpls/session.js';
import { hex, piecesOf } from '../support/streams.js';

const PEER = {
  type: 'open',
  asn: 4_200_000_000,
  holdSeconds: 9,
  routerId: '10.0.0.2',
  linkState: true,
  fourOctetAs: true,
};
const open = (fields) => encodeMessage({ ...PEER, ...fields });
const KEEPALIVE = encodeMessage({ type: 'keepalive' });
const NLRI = hex('0009 0001 aa');
const update = (fields) =>
  encodeMessage({
    type: 'update',
    announced: [NLRI],
    withdrawn: [],
    nextHop: '10.0.0.2',
    asPath: [PEER.asn],
    ...fields,
  });
const raw = (text) => Buffer.concat([MARKER, hex(text)]);

const summary = ({ type, message }) =>
  message?.type === 'notification' ? `${message.code}/${message.subcode}` : message ? `${type} ${message.type}` : type;

function connected() {
  const session = new BgpSession({
    asn: 65000,
    routerId: '10.0.0.1',
    peerAsn: PEER.asn,
    holdSeconds: 90,
    restartSeconds: 120,
  });
  expect(session.handle({ type: 'connected' }, 0).map(summary)).toEqual(['send open']);
  return {
    receive: (bytes, nowMs = 0) => session.handle({ type: 'bytes', bytes }, nowMs),
    wait: () => [session.deadlineMs, ...session.handle({ type: 'timer' }, session.deadlineMs).map(summary)],
    session,
  };
}

function established(fields) {
  const peer = connected();
  expect(peer.receive(Buffer.concat([open(fields), KEEPALIVE])).map(summary)).toEqual(['send keepalive', 'up']);
  return peer;
}

test.each([
  ['a bad marker', Buffer.alloc(19), '1/1'],
  ['a length over 4,096', raw('1001 02'), '1/2'],
  ['a KEEPALIVE with a body', raw('0014 04 00'), '1/2'],
  ['an unknown type', raw('0013 09'), '1/3'],
  ['version 3', raw('001d 01 03 fde8 005a 0a000002 00'), '2/1'],
  ['parameters past the end', raw('001d 01 04 fde8 005a 0a000002 09'), '2/0'],
  ['another AS', open({ asn: 1 }), '2/2'],
  ['a router ID of zero', open({ routerId: '0.0.0.0' }), '2/3'],
  ['a hold time of 2 s', open({ holdSeconds: 2 }), '2/6'],
  ['no link-state family', open({ linkState: false }), '2/7'],
  ['an UPDATE before the OPEN', update(), '5/0'],
])('%s gets its NOTIFICATION (RFC 4271 section 6)', (_, bytes, code) => {
  expect(connected().receive(bytes).map(summary)).toEqual([code, 'close']);
});

test('the lesser hold time counts, with keepalives at a third of it; 0 turns both off', () => {
  const { receive, wait } = established();
  receive(KEEPALIVE, 1000);
  expect([wait(), wait(), wait(), wait()]).toEqual([
    [3000, 'send keepalive'],
    [6000, 'send keepalive'],
    [9000, 'send keepalive'],
    [10_000, '4/0', 'close'],
  ]);
  expect(established({ holdSeconds: 0 }).session.deadlineMs).toBe(Infinity);
});

test('an OPEN with extended parameters is read (RFC 9072), past capabilities that we do not know', () => {
  const capabilities = `0104 40040047 4104 fa56ea00 4002 8078 4504 40044703 c8ff ${'00'.repeat(255)}`;
  const { receive, session } = connected();
  const bytes = raw(`013a 01 04 5ba0 005a 0a000002 ff ff 011a 02 0117 ${capabilities}`);
  expect(receive(bytes).map(summary)).toEqual(['send keepalive']);
  expect(session.peerOpen).toMatchObject({
    asn: PEER.asn,
    gracefulRestart: { restartSeconds: 120, hasRestarted: true },
    addPath: { send: true, receive: true },
  });
});

test('path identifiers are read where the peer offers to send them (RFC 7911)', () => {
  const pathIds = { announced: [7], withdrawn: [] };
  const [{ message }] = established({ addPath: { send: true } }).receive(update({ pathIds }));
  expect(message).toMatchObject({ announced: [NLRI], pathIds });
});

test('an NLRI that overruns its attribute resets the session (RFC 9552 section 8.2.2)', () => {
  const actions = established().receive(update({ announced: [hex('0001 00ff aa')] }));
  expect(actions.map(summary)).toEqual(['3/9', 'close']);
});

test.each([
  ['our AS', { asPath: [PEER.asn, 65000] }],
  ['our router ID', { originatorId: '10.0.0.1' }],
])('a route that carries %s counts as withdrawn', (_, fields) => {
  expect(established().receive(update(fields))[0].message).toMatchObject({ announced: [], withdrawn: [NLRI] });
});

test('a stream that is split or joined anywhere gives the same actions', () => {
  const stream = Buffer.concat([
    open(),
    KEEPALIVE,
    update(),
    KEEPALIVE,
    update({ linkState: Buffer.alloc(300) }),
    raw('0013 09'),
  ]);
  const actionsFor = (pieces) => {
    const { receive } = connected();
    return pieces.flatMap((bytes) => receive(bytes));
  };
  const whole = actionsFor([stream]);
  expect(whole.map(summary).join()).toBe('send keepalive,up,deliver update,deliver update,1/3,close');
  fc.assert(fc.property(piecesOf(stream), (pieces) => void expect(actionsFor(pieces)).toEqual(whole)));
});
