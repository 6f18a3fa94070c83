// Other implementations' PCEP messages, each on a session of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { scratchFile, shared, until } from '../support/cairn.js';
import { connectPcc, corner, hopsOf, servePcep, square } from '../support/pcc.js';

const FOLDER = shared('captures/sessions/pcep');
const read = (name) => readFileSync(`${FOLDER}/${name}.bin`);

/** What each calls for. One that is not listed calls for nothing. */
const ANSWERS = {
  // RFC 5440 section 6.9: no message that a PCE takes.
  frr_update_cisco_pce: ['2/0'],
  frr_initiate_cisco_pcc: ['2/0'],
  odl_PCMonReq: ['2/0'],
  // RFC 8231 section 6.1, for the encodings of an early draft.
  odl_asr9k_4: ['6/9'],
  odl_asr9k_5: ['10/11'],
  odl_PCEPRequestMessage1: ['no path'],
  'odl_PCReq.1': ['no path'],
  'odl_PCReq.2': ['no path'],
  'odl_PCReq.3': ['no path'],
  // Four requests with one id are one request, sent again.
  'odl_PCReq.4': ['no path'],
  // Its SVEC has a mandatory object of an unknown class.
  'odl_PCReq.5': ['3/1'],
  'odl_PCReq.7': ['no path'],
  // RFC 5440 section 7.2: the objects before its RP are optional.
  'odl_PCReq.8': ['no path'],
  'odl_PCReq.9': ['3/2'],
  'odl_PCReqStateful.1': ['no path'],
};
const NAMES = readdirSync(FOLDER).map((file) => file.replace('.bin', ''));
const ofType = (...types) => NAMES.filter((name) => types.includes(read(name)[1]));
const [OPEN, CLOSE] = [1, 7];

let cairn;
beforeAll(async () => {
  // The ends of the policy that IOS XR reports.
  const network = square(['10.10.10.6']);
  network.nodes[3].addresses.push('10.10.10.1');
  cairn = await servePcep(['--load', scratchFile('square.json', JSON.stringify(network))]);
});

test.each(ofType(OPEN))('the Open %s brings a session up', async (name) => {
  const pcc = await connectPcc(cairn.port, undefined, { isRefused: true });
  pcc.socket.write(read(name));
  pcc.send('keepalive');
  await until(
    async () => (await cairn.get('/v1/sources')).items.find((it) => it.name === pcc.address).state === 'ready',
  );
});

test.each(ofType(CLOSE))('%s ends the session', async (name) => {
  const pcc = await connectPcc(cairn.port);
  pcc.socket.write(read(name));
  await pcc.closed;
  expect(pcc.inbox).toEqual([]);
});

const others = NAMES.filter((name) => !ofType(OPEN, CLOSE).includes(name) && name !== 'frr_report_cisco_pcc');
test.each(others)('%s gets its answer, and the session goes on', async (name) => {
  const pcc = await connectPcc(cairn.port);
  pcc.socket.write(read(name));
  pcc.send('request', pcc.request(corner(1), corner(4), [], { requestId: 777 }));
  const answers = [];
  for (let message; !(message = await pcc.next()).ero;)
    answers.push(message.noPath ? 'no path' : `${message.error.type}/${message.error.value}`);
  expect(answers).toEqual(ANSWERS[name] ?? []);
});

test("IOS XR's report gets a path, and stays delegated", async () => {
  const pcc = await connectPcc(cairn.port);
  pcc.socket.write(read('frr_report_cisco_pcc'));
  pcc.endSync();
  const update = await pcc.next();
  expect([update.lsp.delegated, hopsOf(update)]).toEqual([true, [16004]]);
  expect((await cairn.get('/v1/lsps')).items).toMatchObject([
    { bindingSid: 24023, request: { sidProtection: 'preferred' } },
  ]);
});
