import { readFileSync } from 'node:fs';
import { MultiDirectedGraph } from 'graphology';
import gexf from 'graphology-gexf';
import { beforeAll, expect, test } from 'vitest';
import { topologyRoutes } from '../../api/routes/topology.js';
import { feedDocument } from '../../src/feeds/files/document.js';
import { topologySchema } from '../../src/ted/model.js';
import { Ted } from '../../src/ted/ted.js';
import { fixture, serve } from '../support/cairn.js';
import { strictServer } from '../support/topology.js';

const HOSTILE = '<a b="c">&amp;\\';
let app;
const get = async (url) => (await app.inject(url)).json();
const ids = async (url) => (await get(url)).items.map(({ id }) => id);

beforeAll(async () => {
  const ted = new Ted({ inventory: { routers: { '10.255.0.1': { name: HOSTILE }, '10.255.0.6': { name: 'r6' } } } });
  feedDocument(ted, readFileSync(fixture('topologies/six.json')), 'six');
  app = await strictServer();
  topologyRoutes(app, ted);
});

test('the streamed document meets its schema', async () => {
  expect(topologySchema.parse(await get('/v1/topology')).links).toHaveLength(20);
});

test('pages cover a list once', async () => {
  const seen = [];
  for (let page = { next: '' }; page.next !== null; seen.push(...page.items)) {
    page = await get(`/v1/links?limit=7${page.next && `&cursor=${page.next}`}`);
  }
  expect(seen).toEqual((await get('/v1/topology')).links);
});

test('filters', async () => {
  expect(await ids('/v1/nodes?kind=network')).toEqual(['lan5']);
  expect(await ids('/v1/nodes?search=R6')).toEqual(['10.255.0.6']);
  expect(await ids('/v1/links?adminGroup=31&from=r6')).toEqual(['l7-r6']);
  expect(await ids('/v1/links?state=inactive')).toEqual([]);
  expect(await get('/v1/links/10.0.3.6')).toMatchObject({ id: 'l3-r6' });
  expect(await get('/v1/nodes/r6')).toMatchObject({ id: '10.255.0.6' });
});

test.each([
  ['/v1/links?limit=0', { status: 400, field: 'limit' }],
  ['/v1/links?srlgs=1', { status: 400, field: 'srlgs', detail: 'srlgs: unknown field; did you mean "srlg"?' }],
  ['/v1/links?from=nowhere', { status: 422, code: 'unknown-node', field: 'from' }],
  ['/v1/nodes/nowhere', { status: 404, code: 'not-found' }],
  ['/v1/nodes/%E0%A4%A', { status: 400, code: 'invalid-request' }],
  ['/v2/nodes', { status: 404, code: 'not-found' }],
])('%s is a problem document', async (url, problem) => {
  const response = await app.inject(url);
  expect([response.statusCode, response.headers['content-type']]).toEqual([
    problem.status,
    'application/problem+json; charset=utf-8',
  ]);
  expect(response.json()).toMatchObject(problem);
});

test("graphology reads its own format and GEXF, and a router's name stays text", async () => {
  const native = MultiDirectedGraph.from(await get('/v1/topology?format=graphology'));
  const parsed = gexf.parse(MultiDirectedGraph, (await app.inject('/v1/topology?format=gexf')).body);
  for (const graph of [native, parsed]) {
    expect([graph.order, graph.size, graph.getEdgeAttribute('l3-r6', 'teMetric')]).toEqual([7, 20, 90]);
  }
  expect([native.getNodeAttribute('10.255.0.1', 'name'), parsed.getNodeAttribute('10.255.0.1', 'label')]).toEqual([
    HOSTILE,
    HOSTILE,
  ]);
});

test("one vocabulary: a document's ids, areas as numbers, and a batch's what-if in its relaxations", async () => {
  const { get, post, call } = await serve([
    '--load',
    fixture('captures/six-ospf.pcap'),
    fixture('topologies/six.json'),
  ]);
  expect(await get('/v1/links/l1-r1')).toMatchObject({ reverse: 'l1-r2', protocols: ['ospfv2', 'document'] });
  expect((await get('/v1/links?area=0')).items).toHaveLength(20);

  const request = { from: '10.255.0.1', to: '10.255.0.2', bandwidth: '900G' };
  const { answers } = await post('/v1/paths/batch', {
    requests: [request],
    changes: { fail: { links: ['l2-r1', 'l4-r1'] } },
  });
  expect((await post('/v1/paths', answers[0].reason.relaxations[0].request)).paths[0].metrics.bandwidth).toBe(2e8);
  expect((await call('POST', '/v1/paths?bandwidth=9T', request)).status).toBe(400);
});
