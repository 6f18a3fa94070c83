// Link-disjoint pairs against LEMON's Suurballe, on the same fresh requests. Costs must agree.
import { viewOf } from '../dist/src/paths/view.js';
import { documentOf, loadDocument, many, networks, race, requestMaker } from './network.js';

const REQUESTS = { rf1239: 10_000, 1000: 3000, 10000: 1000, 50000: 200 };
const TARGETS = { rf1239: 1, 10000: 3 };

for (const name of networks('rf1239', '1000', '10000', '50000')) {
  const snapshot = loadDocument(documentOf(name));
  // As in a service that has been busy for a while.
  while (!viewOf(snapshot).metric('te', true).hubs);
  const next = requestMaker(snapshot);
  const pairs = () => many(REQUESTS[name] ?? 1000, () => Object.assign(next(), { disjoint: 'link' }));
  race(`${name}: link-disjoint pair`, 'LEMON', snapshot, pairs(), pairs(), TARGETS[name]);
}
