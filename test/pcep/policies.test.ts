// SR policies in each dialect. What Cairn sends is held against bytes written out from the RFCs and from other PCEs' source.
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { cairn as run, scratchFile, until } from '../support/cairn.js';
import { connectPcc, corner, hopsOf, lspa, report, servePcep, square, STATEFUL } from '../support/pcc.js';
import { hex } from '../support/streams.js';

const [R1, R4] = [corner(1), corner(4)];
const [ADDRESS, OVERRIDDEN] = ['127.0.2.1', '127.0.2.2'];
const STANDARD = { associationTypes: [2, 6], srPolicy: {} };
const CISCO = { associationTypes: [0x14] };

let cairn, pcc;
const lsps = async () => (await cairn.get('/v1/lsps')).items;
const gold = () => cairn.get('/v1/lsps/gold');
const POLICY = { color: 100, preference: 200, bindingSid: 15123 };
const create = (fields) =>
  cairn.call('POST', '/v1/lsps', {
    name: 'gold',
    from: R1,
    to: R4,
    setup: 'sr',
    install: true,
    timeoutMs: 60_000,
    ...POLICY,
    ...fields,
  });
const policy = (name, hops, fields) => report(1, name, hops, { from: R1, to: R4, delegated: true, ...fields });

async function headEnd(open, { address = ADDRESS, reports = [] } = {}) {
  pcc = await connectPcc(cairn.port, { ...STATEFUL, ...open }, { address });
  for (const objects of reports) pcc.send('report', objects);
  pcc.endSync();
}

async function disconnect() {
  pcc.socket.destroy();
  await until(
    async () => (await cairn.get('/v1/sources')).items.find(({ name }) => name === pcc.address)?.state !== 'ready',
  );
}

/** Reports what it was told, as a head end does. */
async function obey(message, fields) {
  const { bindings, ciscoBinding } = message.lsp;
  const attributes = message.objects.filter(({ kind }) => kind === 'association' || kind === 'cisco');
  const objects = policy('gold', hopsOf(message), {
    created: true,
    srpId: message.srp.srpId,
    bindings,
    ciscoBinding,
    attributes,
    ...fields,
  });
  pcc.send('report', objects);
  await until(async () => (await gold()).router.plspId === 1);
  return objects;
}

beforeAll(async () => {
  const topology = scratchFile('square.json', JSON.stringify(square([ADDRESS, OVERRIDDEN])));
  const dialects = [{ clients: OVERRIDDEN, dialect: 'standard' }];
  cairn = await servePcep(['--load', topology], { pcep: { stateTimeoutSeconds: 0, dialects } });
});

afterEach(async () => {
  if (pcc) await disconnect();
  await cairn.call('DELETE', '/v1/lsps/gold');
  await until(async () => (await lsps()).length === 0);
  pcc = undefined;
});

describe('a policy that is created over REST', () => {
  const ENCODINGS = {
    association: ['00000000 0006 0001 0a000001 001f0008 00000064 0a000004 0039001c 0a000000', '003b0004 000000c8'],
    junos: ['00000000 ffe1 0000 0a000001 ffe30008 00000064 0a000004 ffe4001c', 'ffe50004 000000c8'],
    vendor: ['22100018 00000009 00010004 00000064 00030004 000000c8'],
    binding: ['00370007 00000000 03b130 00'],
    ciscoBinding: ['ffe10006 0000 03b13000 0000'],
    color: ['00430004 00000064'],
  };
  const COLORED = { stateful: { ...STATEFUL.stateful, color: true } };

  test.each([
    ['the standard association', { ...STANDARD, ...COLORED }, ['association', 'vendor', 'binding']],
    ["Cisco's", CISCO, ['vendor', 'ciscoBinding']],
    [
      "Cisco's and all of RFC 9862",
      { ...STANDARD, associationTypes: [6, 0x14] },
      ['association', 'vendor', 'ciscoBinding'],
    ],
    ["older Junos's", { associationTypes: [0xffe1] }, ['junos', 'binding']],
    ['no association', { associationTypes: undefined }, ['vendor', 'binding', 'ciscoBinding']],
    ['the COLOR TLV', COLORED, ['vendor', 'binding', 'ciscoBinding', 'color']],
    ["Cisco's, against its setting", CISCO, ['association', 'binding'], OVERRIDDEN],
  ])('goes to a client that offers %s', async (_, open, expected, address = ADDRESS) => {
    await headEnd(open, { address });
    await create();
    const initiate = await pcc.next();
    const bytes = Buffer.from(pcc.frames.at(-1));
    const found = Object.keys(ENCODINGS).filter((name) => ENCODINGS[name].every((part) => bytes.includes(hex(part))));
    expect(found).toEqual(expected);
    await obey(initiate);
    expect((await gold()).router).toMatchObject(POLICY);
  });

  test('takes another preference and binding SID by an update, and is replaced for another colour', async () => {
    await headEnd(STANDARD);
    await create();
    const initiate = await pcc.next();
    await obey(initiate);
    await cairn.call('PATCH', '/v1/lsps/gold', { preference: 50, bindingSid: 15999 });
    const update = await pcc.next();
    expect([update.type, update.association]).toEqual(['update', { ...initiate.association, preference: 50 }]);
    expect(update.lsp.bindings).toEqual([{ sid: 15123, remove: true }, { sid: 15999 }]);
    await obey(update);
    await expect.poll(async () => (await gold()).router).toMatchObject({ preference: 50, bindingSid: 15999 });

    await cairn.call('PATCH', '/v1/lsps/gold', { color: 101 });
    expect((await pcc.next()).srp.remove).toBe(true);
    pcc.send('report', policy('gold', [], { remove: true }));
    expect((await pcc.next()).association.extendedId).toBe('000000650a000004');
  });

  test('is replaced when its Cisco head end comes back with the old binding SID', async () => {
    await headEnd(CISCO);
    await create();
    const reported = await obey(await pcc.next());
    await disconnect();
    await cairn.call('PATCH', '/v1/lsps/gold', { bindingSid: 15999 });
    await headEnd(CISCO, { reports: [reported] });
    expect((await pcc.next()).srp.remove).toBe(true);
    pcc.send('report', policy('gold', [], { remove: true }));
    expect((await pcc.next()).lsp).toMatchObject({ plspId: 0, ciscoBinding: 15999 });
  });

  test('gets its path again when the head end takes it and then another, but not when it keeps its own', async () => {
    await headEnd(STANDARD);
    await create({ via: [corner(3)] });
    const on = (labels, { srp, lsp }, srpId = srp.srpId) =>
      policy('gold', labels, { created: true, srpId, bindings: lsp.bindings });
    const initiate = await pcc.next();
    pcc.send('report', on([16004], initiate));
    const first = await pcc.next();
    expect([first.type, hopsOf(first)]).toEqual(['update', hopsOf(initiate)]);
    pcc.send('report', [...on(hopsOf(first), first), ...on([16004], initiate, 0)]);
    const second = await pcc.next();
    expect(hopsOf(second)).toEqual(hopsOf(initiate));
    pcc.send('report', on([16002, 16004], { ...second, lsp: initiate.lsp }));
    await until(async () => (await gold()).router.labels[0] === 16002);
    expect((await pcc.ask(R1, R4)).type).toBe('reply');
  });

  test('says so when the head end takes it without its binding SID', async () => {
    await headEnd(STANDARD);
    await create();
    await obey(await pcc.next(), { bindings: [{ sid: 24001 }] });
    await until(async () => (await gold()).router.error === 'the head end reports 24001 as its bindingSid');
  });

  test('over RSVP-TE has its colour in the COLOR TLV, or says that it cannot', async () => {
    await headEnd({});
    await create({ setup: undefined, preference: undefined });
    await until(async () => (await gold()).router.error.includes('takes no colour'));
    await disconnect();
    await headEnd({ ...STANDARD, ...COLORED });
    const { lsp, association, cisco } = await pcc.next();
    expect([lsp.color, association, cisco]).toEqual([100, undefined, undefined]);
  });

  test.each([
    ['color', { color: 0 }],
    ['preference', { color: undefined }],
    ['bindingSid', { bindingSid: 3 }],
    ['bindingSid', { bindingSid: 'fc00::1' }],
  ])('is refused for its %s with %j', async (field, fields) => {
    expect(await create(fields)).toMatchObject({ status: 400, body: { detail: expect.stringContaining(field) } });
  });

  test('is made and shown on the command line', async () => {
    const flags = '--name gold --setup sr --color 7 --preference 8 --binding-sid 15009'.split(' ');
    const { stdout } = await run(['lsp', 'create', 'R1', 'R4', ...flags, '--server', cairn.url]);
    expect(stdout).toContain('Policy: colour 7, preference 8, binding SID 15009');
    expect((await cairn.get('/v1/lsp-export')).lsps).toMatchObject([{ color: 7, preference: 8, bindingSid: 15009 }]);
  });
});

describe("a router's own policy", () => {
  const association = (fields) => ({
    kind: 'association',
    type: 6,
    id: 1,
    source: R1,
    extendedId: '000003090a000004',
    candidateId: '1e'.padEnd(56, '0'),
    ...fields,
  });
  const metric = (type) => ({ kind: 'metric', type, value: 0 });

  test('shows its colour, preference and binding SID, and gets its association back in an update', async () => {
    const attributes = [association({ preference: 200 }), metric(12)];
    const objects = policy('own', [16004], { attributes, bindings: [{ sid: 15123 }] });
    objects[2].hops = [];
    await headEnd(STANDARD, { reports: [objects] });
    expect((await pcc.next()).association).toMatchObject(attributes[0]);
    expect(await lsps()).toMatchObject([{ color: 777, preference: 200, bindingSid: 15123 }]);
    pcc.send('report', policy('own', [16003, 16004], { bindings: [{ sid: 15123, remove: true }] }));
    await until(async () => (await lsps())[0].bindingSid === undefined);
    expect(await lsps()).toMatchObject([{ color: 777, preference: 200 }]);
  });

  test('of IOS XR stays delegated, in spite of its BANDWIDTH of type 5', async () => {
    const odd = { kind: 'unreadable', mandatory: true, objectClass: 5, objectType: 5, hex: '00000000' };
    const objects = policy('own', [0], {
      ciscoBinding: 24023,
      attributes: [lspa({ localProtection: true }), odd, metric(2)],
    });
    objects[2].hops = [];
    await headEnd(CISCO, { reports: [objects] });
    const update = await pcc.next();
    expect([update.lsp.delegated, hopsOf(update), (await lsps())[0].bindingSid]).toEqual([true, [16004], 24023]);
  });

  test('is computed again when its objective changes', async () => {
    await headEnd(STANDARD, { reports: [policy('own', [16004], { attributes: [metric(2)] })] });
    await until(async () => (await lsps()).length === 1);
    pcc.send('report', policy('own', [16004], { attributes: [metric(12)] }));
    expect(hopsOf(await pcc.next())).toEqual([16003, 16004]);
  });

  test.each([
    ['the ID 2', [association({ id: 2 })], '26/20'],
    ['the colour 0', [association({ extendedId: '000000000a000004' })], '26/20'],
    ['no candidate path identifier', [association({ candidateId: undefined })], '6/21'],
    ['two policies', [association(), association({ extendedId: '000000010a000004' })], '26/7'],
    ['another colour than before', [association({ extendedId: '000000010a000004' })], '26/20', [association()]],
    ['another identifier than before', [association({ candidateId: '0a'.padEnd(56, '0') })], '26/21', [association()]],
  ])('with %s gets its PCErr, and is still listed (RFC 9862 section 4)', async (_, attributes, code, before = []) => {
    await headEnd(STANDARD, { reports: [before, attributes].map((it) => policy('own', [16004], { attributes: it })) });
    const { error } = await pcc.next();
    expect(`${error.type}/${error.value}`).toBe(code);
    await until(async () => (await lsps()).length === 1);
  });

  test('with a reserved binding label is refused (RFC 9604 section 5)', async () => {
    await headEnd(STANDARD, { reports: [policy('own', [16004], { bindings: [{ sid: 3 }] })] });
    expect((await pcc.next()).error).toMatchObject({ type: 10, value: 2 });
  });
});
