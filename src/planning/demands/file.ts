// Reads demands from CSV or JSON, as people save them.
import { z } from 'zod';
import { CairnError } from '../../base/errors.js';
import { JsonList, openJson } from '../../base/large-json.js';
import { mapInTurns } from '../../base/turns.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { decodeText } from '../../base/text.js';
import { parseOrRefuse } from '../../base/validation.js';
import { rowReader } from './cells.js';
import { resolveDemand } from './resolve.js';
import { type DemandInput, demandSchema, MAX_DEMANDS, MAX_DEMANDS_BYTES } from './schema.js';
import { readTable } from './table.js';

const envelopeSchema = z.strictObject({ demands: z.instanceof(JsonList, { error: 'expected a list' }) });

/** With a snapshot, names are checked too. A fault names its line, or in JSON its position. */
export async function readDemands(bytes: Uint8Array, snapshot?: Snapshot): Promise<DemandInput[]> {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw new CairnError('invalid-file', 'this is a workbook or an archive; save the sheet as CSV');
  }
  const text = decodeText(bytes, 'the file');
  const check = (place: string, value: unknown): DemandInput => {
    try {
      const demand = parseOrRefuse(demandSchema, value, 'invalid-file');
      if (snapshot) resolveDemand(snapshot, demand, '');
      return demand;
    } catch (error) {
      throw error instanceof CairnError ? new CairnError(error.code, `${place}: ${error.message}`) : error;
    }
  };

  let demands: DemandInput[];
  if (/^\s*(\{|\[\s*[{\]])/.test(text)) {
    demands = await mapInTurns(await listIn(text), (value, index) => check(`demands[${index}]`, value));
  } else {
    const table = await readTable(text, MAX_DEMANDS);
    const readRow = rowReader(table);
    demands = await mapInTurns(table.rows, (row) => check(`line ${row.line}`, readRow(row)));
  }
  if (demands.length > MAX_DEMANDS) throw new CairnError('too-large', `there are more than ${MAX_DEMANDS} demands`);
  if (demands.length === 0) throw new CairnError('invalid-file', 'there are no demands in the file');
  return demands;
}

async function listIn(text: string): Promise<Iterable<unknown>> {
  const json = await openJson(Buffer.from(text), MAX_DEMANDS_BYTES, 'invalid-file');
  return json instanceof JsonList ? json : parseOrRefuse(envelopeSchema, json, 'invalid-file').demands;
}
