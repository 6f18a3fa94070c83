// Reads demands from a table, from JSON or from a research format, as people save them. The content tells which.
import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { CairnError } from '../../base/errors.js';
import { JsonList, openJson } from '../../base/large-json.js';
import { detectEncoding, peekText } from '../../base/text.js';
import { mapInTurns } from '../../base/turns.js';
import { formatBandwidth } from '../../base/units.js';
import { parseOrRefuse } from '../../base/validation.js';
import { textChunks } from '../../formats/decode.js';
import { overLimit, type Warn } from '../../formats/faults.js';
import { GRAPH_FORMATS, showsSigns } from '../../formats/graphs/formats.js';
import { Graph } from '../../formats/graphs/graph.js';
import { addTopoHubDemands } from '../../formats/graphs/node-link.js';
import { isZip } from '../../formats/tables/table.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { resolveDemand } from './resolve.js';
import { type DemandInput, demandSchema, MAX_DEMANDS, MAX_DEMANDS_BYTES, type WrittenDemand } from './schema.js';
import { tableDemands } from './table.js';

const SAMPLE_BYTES = 64 << 10;
/** When even the largest demand is below this, the figures were meant in another unit. */
const ABSURD_BELOW = 1e6;

const envelopeSchema = z.strictObject({ demands: z.instanceof(JsonList, { error: 'expected a list' }) });

/** With a snapshot, names are checked too. A fault names its line, or in JSON its position. */
export async function readDemands(
  bytes: Uint8Array,
  snapshot?: Snapshot,
  warn: Warn = () => {},
): Promise<DemandInput[]> {
  let [largest, isAnyUnitGiven] = [0, false];
  const demands = await mapInTurns(await writtenDemands(bytes, warn), ({ place, demand: written, hasUnit }, index) => {
    if (index === MAX_DEMANDS) throw overLimit('demands', MAX_DEMANDS);
    try {
      const demand = parseOrRefuse(demandSchema, written, 'invalid-file');
      if (snapshot) resolveDemand(snapshot, demand, '');
      if (hasUnit || Number.isNaN(Number(demand.bandwidth))) isAnyUnitGiven = true;
      else largest = Math.max(largest, Number(demand.bandwidth));
      return demand;
    } catch (error) {
      throw error instanceof CairnError ? new CairnError(error.code, `${place}: ${error.message}`) : error;
    }
  });
  if (demands.length === 0) throw new CairnError('invalid-file', 'there are no demands in the file');
  if (!isAnyUnitGiven && largest > 0 && largest < ABSURD_BELOW) {
    warn(
      `a bandwidth without a unit is bit/s, so the largest demand is only ${formatBandwidth(largest)}; write a unit, as in "400M" or a column "Mbps"`,
    );
  }
  return demands;
}

async function writtenDemands(bytes: Uint8Array, warn: Warn): Promise<Iterable<WrittenDemand>> {
  const sample = isZip(bytes) ? '' : peekText(bytes.subarray(0, SAMPLE_BYTES));
  if (/^\s*(\{|\[\s*[{\]])/.test(sample)) return jsonDemands(bytes, warn);
  const format = GRAPH_FORMATS.find((candidate) => showsSigns(candidate, sample));
  if (!format) return tableDemands(bytes, warn);
  if (!format.carriesDemands) throw new CairnError('invalid-file', `${format.name} holds a network, and no demands`);
  const graph = new Graph(2 * MAX_DEMANDS);
  await (
    await format.load()
  )(bytes, graph, warn);
  return graphDemands(graph);
}

function* graphDemands({ demands }: Graph): Iterable<WrittenDemand> {
  for (const { place, name, source: from, target: to, bandwidth, maxHops: hops } of demands) {
    yield {
      place,
      demand: { ...(name && { name }), from, to, bandwidth, ...(hops && { bounds: { hops } }) },
      hasUnit: true,
    };
  }
}

async function jsonDemands(bytes: Uint8Array, warn: Warn): Promise<Iterable<WrittenDemand>> {
  const json = await openJson(await asUtf8(bytes, warn), MAX_DEMANDS_BYTES, 'invalid-file');
  if ('graph' in (json as object)) {
    const graph = new Graph(MAX_DEMANDS);
    addTopoHubDemands((json as { graph: unknown }).graph, graph, warn);
    return graphDemands(graph);
  }
  const list = json instanceof JsonList ? json : parseOrRefuse(envelopeSchema, json, 'invalid-file').demands;
  return (function* () {
    let index = 0;
    for (const demand of list) yield { place: `demands[${index++}]`, demand };
  })();
}

async function asUtf8(bytes: Uint8Array, warn: Warn): Promise<Uint8Array> {
  if (detectEncoding(bytes) === 'utf-8' && isUtf8(bytes)) return bytes;
  const parts: Buffer[] = [];
  for await (const chunk of textChunks(bytes, warn)) parts.push(Buffer.from(chunk));
  return Buffer.concat(parts);
}
