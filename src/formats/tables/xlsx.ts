// The values of a workbook's visible sheets (ECMA-376 part 1, section 18). Each part is unzipped and parsed as a stream,
// within one budget, which the libraries that read whole workbooks do not offer.
import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { CairnError, messageOf } from '../../base/errors.js';
import { overLimit } from '../faults.js';
import { readXml, type XmlElement, type XmlVisitors } from '../xml.js';
import {
  type Cell,
  isFiller,
  MAX_CELLS,
  MAX_LINES_ABOVE_HEADER,
  type Row,
  type Table,
  type TableSearch,
  tidy,
} from './table.js';

const MAX_UNZIPPED_BYTES = 128 << 20;
const MAX_PARTS = 10_000;
const MAX_SHEETS = 256;
const WORKBOOK = 'xl/workbook.xml';
/** The built-in number formats "0%" and "0.00%" (section 18.8.30). */
const PERCENT_FORMATS: [string, string][] = [
  ['9', '%'],
  ['10', '%'],
];

export async function readWorkbook(bytes: Uint8Array, search: TableSearch): Promise<Table[]> {
  const workbook = await Workbook.open(bytes);
  const tables: Table[] = [];
  for (const { name, part } of await workbook.sheets()) {
    const table = findTable(await workbook.rowsOf(part, search), search);
    if (table) tables.push({ ...table, sheet: name });
  }
  return tables;
}

function findTable(rows: Row[], search: TableSearch): Table | undefined {
  for (const [index, { line, cells }] of rows.slice(0, MAX_LINES_ABOVE_HEADER + 1).entries()) {
    const titles = cells.map(String);
    if (!search.isHeader(titles, rows[index + 1]?.cells ?? [], line)) continue;
    const body = rows.slice(index + 1).filter((row) => !isFiller(row.cells, titles));
    if (body.length > search.maxRows) throw overLimit(search.noun, search.maxRows);
    const caption = rows.slice(0, index).flatMap((row) => row.cells);
    return { caption: caption.join(' '), headerLine: line, titles, rows: body };
  }
  return undefined;
}

function damaged(cause: unknown): CairnError {
  if (cause instanceof CairnError) return cause;
  return new CairnError(
    'invalid-file',
    `a damaged workbook or zip file (${messageOf(cause)}); unpack it, or save it again`,
  );
}

class Workbook {
  private readonly strings: string[] = [];
  /** For each cell style, the unit that its number format shows and the value lacks. */
  private readonly units: (string | undefined)[] = [];
  private unzippedBytes = 0;
  private cellCount = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
  ) {}

  static async open(bytes: Uint8Array): Promise<Workbook> {
    const parts = new Map<string, Entry>();
    try {
      const zip = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      if (zip.entryCount > MAX_PARTS) throw overLimit('files in the archive', MAX_PARTS);
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
      if (parts.has(WORKBOOK)) return new Workbook(zip, parts);
    } catch (error) {
      throw damaged(error);
    }
    const isOtherWorkbook = parts.has('content.xml') || parts.has('xl/workbook.bin');
    throw new CairnError(
      'invalid-file',
      isOtherWorkbook
        ? 'a workbook of another kind; save it as XLSX or CSV'
        : 'a zip file; unpack it first, since only gzip is read directly',
    );
  }

  async sheets(): Promise<{ name: string; part: string }[]> {
    const sheets: { name: string; part: string }[] = [];
    const targets = new Map<string | undefined, string>();
    await this.read('xl/_rels/workbook.xml.rels', {
      Relationship: ({ attributes: { Id, Target = '' } }) => {
        if (targets.set(Id, posix.resolve('/xl', Target).slice(1)).size > MAX_PARTS)
          throw overLimit('parts', MAX_PARTS);
      },
    });
    await this.read(WORKBOOK, {
      sheet: ({ attributes }) => {
        const part = targets.get(Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1]);
        if (part && (attributes.state ?? 'visible') === 'visible') sheets.push({ name: attributes.name ?? '', part });
        if (sheets.length > MAX_SHEETS) throw overLimit('sheets', MAX_SHEETS);
      },
    });
    await this.read('xl/sharedStrings.xml', {
      si: (item) => {
        this.strings.push(richText(item));
        this.count(1);
      },
    });
    const formats = new Map<string | undefined, string | undefined>(PERCENT_FORMATS);
    await this.read('xl/styles.xml', {
      numFmt: ({ attributes }) => {
        formats.set(attributes.numFmtId, unitShownBy(attributes.formatCode));
        this.count(1);
      },
      xf: ({ parent, attributes }) => {
        if (parent?.name === 'cellXfs') this.units.push(formats.get(attributes.numFmtId));
        this.count(1);
      },
    });
    return sheets;
  }

  /** Those that hold anything. */
  async rowsOf(part: string, { maxRows, noun }: TableSearch): Promise<Row[]> {
    const rows: Row[] = [];
    let line = 0;
    await this.read(part, {
      row: ({ attributes, children }) => {
        line = Number(attributes.r) || line + 1;
        const cells: Cell[] = [];
        let column = -1;
        for (const element of children) {
          column = columnOf(element.attributes.r) ?? column + 1;
          const value = this.valueOf(element);
          if (value === '') continue;
          while (cells.length < column) cells.push('');
          cells[column] = value;
        }
        this.count(cells.length);
        if (cells.length > 0 && rows.push({ line, cells }) > maxRows + MAX_LINES_ABOVE_HEADER)
          throw overLimit(noun, maxRows);
      },
    });
    return rows;
  }

  private valueOf({ attributes: { t: type = 'n', s: style }, children }: XmlElement): Cell {
    const child = (name: string) => children.find((element) => element.name === name);
    const [inline, formula, value = ''] = [child('is'), child('f'), child('v')?.text];
    if (inline) return richText(inline);
    // A program that writes a formula may leave its value for the spreadsheet to work out.
    if (value === '') return formula && type !== 'str' ? `=${formula.text}` : '';
    if (type === 's') return this.strings[Number(value)] ?? '';
    if (type === 'b') return value === '1' ? 'true' : 'false';
    if (type !== 'n' || !Number.isFinite(Number(value))) return tidy(value);
    const unit = this.units[Number(style)];
    const number = Number((Number(value) * (unit === '%' ? 100 : 1)).toPrecision(15));
    return unit ? `${number.toExponential()} ${unit}` : number;
  }

  private count(cells: number): void {
    if ((this.cellCount += cells) > MAX_CELLS) throw overLimit('cells', MAX_CELLS);
  }

  private async read(name: string, visitors: XmlVisitors): Promise<void> {
    const entry = this.parts.get(name.toLowerCase());
    if (!entry) return;
    // The unzipper fails a part that grows past its stated size.
    if ((this.unzippedBytes += entry.uncompressedSize) > MAX_UNZIPPED_BYTES) {
      throw new CairnError('too-large', `the workbook unzips to over the limit of ${MAX_UNZIPPED_BYTES >> 20} MiB`);
    }
    try {
      await readXml(inTurns(await this.zip.openReadStreamPromise(entry)), visitors);
    } catch (error) {
      throw damaged(error);
    }
  }
}

/** A part that is stored, and not deflated, would come without a pause. */
async function* inTurns(stream: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const chunk of stream) {
    yield decoder.decode(chunk, { stream: true });
    await setImmediate();
  }
}

/** Runs of text, without their phonetic hints. */
function richText({ children }: XmlElement): string {
  const runs = children.flatMap((child) => (child.name === 'r' ? child.children : child));
  const text = runs.map((run) => (run.name === 't' ? run.text : '')).join('');
  return tidy(text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))));
}

/** The unit of a format such as `0.0 "Gbps"`. A comma at the digits' end scales the value, so there it does not apply. */
function unitShownBy(format = ''): string | undefined {
  return /^(?:General|[#,.0]*[#0]) ?(%|[kmgt]?(?:bps|bit\/s|b\/s)|[kmgt]|[muµ]s|km)$/i.exec(
    format.slice(0, 40).replace(/["\\]/g, ''),
  )?.[1];
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}(?=\d)/.exec(reference)?.[0];
  return letters ? [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}
