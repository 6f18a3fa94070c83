import { strToU8, zipSync } from 'fflate';
import { loadFile } from '../../src/feeds/files/load.js';
import { Ted } from '../../src/ted/ted.js';

/** What `--load` makes of these contents. */
export async function loadContents(...contents) {
  const ted = new Ted();
  const warnings = [];
  for (const [index, content] of contents.entries()) {
    const input = { name: `file${index}`, content: Buffer.from(content) };
    warnings.push(...(await loadFile(input, { ted, consumers: [] })).warnings);
  }
  const snapshot = ted.snapshot();
  const topology = snapshot.toTopology();
  const nameOf = (id) => snapshot.nodes.get(id).name ?? id;
  return {
    ...topology,
    snapshot,
    warnings: warnings.join('\n'),
    link: (from, to) => topology.links.find((link) => nameOf(link.from) === from && nameOf(link.to) === to),
  };
}

/** The least that makes a workbook. A sheet is a list of rows, or its XML. test/peers has workbooks of real writers. */
export function workbook(sheets, level = 6) {
  const cell = (value) =>
    typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const xmlOf = (rows) =>
    `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`;
  const each = (write) => Object.keys(sheets).map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook>${each((name, at) => `<sheet name="${name}" r:id="r${at}"/>`)}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<R>${each((_, at) => `<Relationship Id="r${at}" Target="s${at}.xml"/>`)}</R>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [`xl/s${at}.xml`, Array.isArray(rows) ? xmlOf(rows) : rows]),
    ),
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level, mtime: '2020-01-01' }));
}
