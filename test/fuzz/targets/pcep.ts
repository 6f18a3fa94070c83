// One PCEP message, through a session that is up, as far as a path request or a traced report on the six network.
import { ourOpen } from '../../../src/pcep/capabilities.js';
import { PcepCaptures } from '../../../src/pcep/capture.js';
import { encodeMessage } from '../../../src/pcep/codec/message.js';
import { constraintsOf } from '../../../src/pcep/requests/constraints.js';
import { groupReports, groupRequests } from '../../../src/pcep/codec/grammar.js';
import { BindingSids } from '../../../src/pcep/lsps/binding-sids.js';
import { readReport } from '../../../src/pcep/lsps/reports.js';
import { PcepSession } from '../../../src/pcep/session.js';
import { routerStateOf } from '../../../src/pcep/lsps/record.js';
import { lspSchema } from '../../../src/lsps/model.js';
import { pathRequestSchema } from '../../../src/paths/request.js';
import { host, lspa, router, sixWithSegments, withSrv6 } from '../../support/pcc.js';
import { recordingReport, tcpPacket, tcpSegment } from '../../support/streams.js';
import { snapshotOf } from '../../support/topology.js';

const snapshot = snapshotOf(withSrv6(sixWithSegments()));
const [from, to] = [router(1), router(6)];
const open = ourOpen({ keepaliveSeconds: 30, deadSeconds: 120 }, 1);
const wire = (type, ...objects) => encodeMessage({ type, objects });
const HANDSHAKE = Buffer.concat([wire('open', open), wire('keepalive')]);

const hops = [
  host('10.0.1.2'),
  { kind: 'unnumbered', routerId: router(2), interfaceId: 3 },
  { kind: 'srlg', srlg: 12 },
];
const segments = [{ label: 15001 }, { index: 6 }, { label: 16006, nai: { local: to } }].map((sid) => ({
  kind: 'segment',
  ...sid,
}));
const attributes = [
  lspa({ excludeAny: 1 }),
  { kind: 'bandwidth', bandwidth: 1e6 },
  { kind: 'metric', type: 12, bound: true, value: 5000 },
  { kind: 'metric', type: 11, bound: true, value: 4 },
  { kind: 'objectiveFunction', code: 1 },
  { kind: 'utilization', type: 1, percent: 50 },
  { kind: 'iro', hops: [host(router(4))] },
  { kind: 'xro', hops },
  { kind: 'association', type: 2, id: 1, source: from, configuration: { link: true } },
];
const lsp = {
  kind: 'lsp',
  plspId: 1,
  name: 'a',
  identifiers: { sender: from, lspId: 1, tunnelId: 1, extendedTunnelId: from, endpoint: to },
};

const policy = {
  kind: 'association',
  id: 1,
  source: from,
  extendedId: '000000640aff0006',
  candidateId: '0a'.padEnd(56, '0'),
  preference: 7,
};
const ofPolicy = [
  { ...policy, type: 6, candidateName: 'a' },
  { ...policy, type: 0xffe1 },
  { kind: 'association', type: 1, id: 1, source: from, protection: { type: 8, protecting: true } },
  lspa({ localProtection: true, enforced: true, algorithm: { number: 128, strict: true } }),
  { kind: 'ciscoBandwidth', bytesPerSecond: 0 },
  { kind: 'cisco', color: 100, preference: 7 },
];
const bound = { ...lsp, color: 5, ciscoBinding: 24000, bindings: [{ sid: 15000 }, { sid: 'fc00::1', remove: true }] };
const weighted = (pathId, ...labels) => [
  { kind: 'pathAttributes', pathId, weight: pathId, backup: pathId > 2 },
  { kind: 'ero', hops: labels.map((label) => ({ kind: 'segment', label, algorithm: 0 })) },
];
const srv6 = [
  { kind: 'srv6', sid: 'fcbb:bb00:2:4::', behavior: 43, structure: [32, 16, 0, 80], algorithm: 0 },
  { kind: 'srv6', sid: 'fcbb:bb00:6::', behavior: 43, nai: { local: '2001:db8::6' } },
];

export default {
  seeds: () => [
    wire('open', open),
    wire('open', { ...open, srv6: { msd: 4 }, speaker: 'r1' }),
    wire(
      'report',
      { kind: 'srp', srpId: 1, setupType: 1 },
      bound,
      ...weighted(1, 16002, 16006),
      ...weighted(2, 15004, 16006),
      ...weighted(3, 16006),
      ...ofPolicy,
    ),
    wire('report', { kind: 'srp', srpId: 1, setupType: 3 }, lsp, { kind: 'ero', hops: srv6 }),
    wire('request', { kind: 'rp', requestId: 1, setupType: 1 }, ...ofPolicy),
    wire('error', { kind: 'error', type: 7, value: 0, missingRequestIds: [1] }, open),
    wire(
      'request',
      { kind: 'svec', diversity: {}, requestIds: [1] },
      { kind: 'rp', requestId: 1, setupType: 1 },
      ...attributes,
    ),
    wire('report', lsp, { kind: 'ero', hops }, { kind: 'rro', hops }, ...attributes),
    wire('report', { kind: 'srp', srpId: 1, setupType: 1 }, lsp, { kind: 'ero', hops: segments }),
  ],
  repair(bytes) {
    const message = Buffer.from(bytes);
    if (message.length >= 4 && message.length <= 0xffff) message.writeUInt16BE(message.length, 2);
    return message;
  },
  run(bytes) {
    new PcepCaptures().packet(
      tcpPacket(tcpSegment({ sequence: 1, payload: bytes, ports: [4189, 1] })),
      recordingReport(),
    );
    new PcepSession(open).handle({ type: 'bytes', bytes }, 0);
    const session = new PcepSession(open);
    session.handle({ type: 'bytes', bytes: HANDSHAKE }, 0);
    const check = (objects) =>
      pathRequestSchema.parse(constraintsOf(snapshot, { from, to, setupType: 1, msd: 8, objects }).request);
    for (const { message } of session.handle({ type: 'bytes', bytes }, 0).filter(({ type }) => type === 'deliver')) {
      // Replies give some of a client's objects back.
      encodeMessage(message);
      for (const { objects } of groupRequests(message.objects).requests) check(objects);
      for (const objects of message.type === 'report' ? groupReports(message.objects) : []) {
        const { reported } = readReport(objects, new Map(), from, () => {});
        if (!reported?.destination) continue;
        // The second reading knows the first one's binding SID, so a list may steer into itself.
        const lsp = { name: 'own', from, request: { to } };
        const bindingSids = new BindingSids({ byName: () => lsp });
        for (let reading = 0; reading < 2; reading++) {
          lsp.router = lspSchema.shape.router.parse(routerStateOf({ bindingSids }, snapshot, from, from, reported));
          bindingSids.index(lsp, undefined);
        }
      }
    }
  },
};
