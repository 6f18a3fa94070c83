// XML as a stream of the elements that a reader asks for, so that memory is spent on those alone. A document type's
// entities are never expanded, and nothing outside the file is ever read.
import { SaxesParser } from 'saxes';
import { textChunks } from './decode.js';
import { faultAt, overLimit, type Warn } from './faults.js';

const MAX_DEPTH = 64;
/** Elements and attributes. */
const MAX_PARTS_OF_ELEMENT = 100_000;
const MAX_CHARACTERS_BETWEEN_TAGS = 8 << 20;

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  text: string;
  /** Those that have a visitor of their own are not among them. */
  children: XmlElement[];
  parent?: XmlElement;
  line: number;
}

/** By element name. Each is called once its element is complete. */
export type XmlVisitors = Record<string, (element: XmlElement) => void>;

export function readXmlFile(bytes: Uint8Array, warn: Warn, visitors: XmlVisitors): Promise<void> {
  const declaration = Buffer.from(bytes.subarray(0, 200)).toString('latin1');
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(declaration)?.[1];
  return readXml(textChunks(bytes, warn, declared), visitors);
}

export async function readXml(chunks: AsyncIterable<string>, visitors: XmlVisitors): Promise<void> {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let [wantedAround, parts, charactersSinceTag] = [0, 0, 0];
  const isWanted = (name: string): boolean => Object.hasOwn(visitors, name);
  const countPart = (): void => {
    if (++parts > MAX_PARTS_OF_ELEMENT) throw overLimit('parts in one XML element', MAX_PARTS_OF_ELEMENT);
  };
  const addText = (text: string): void => void (wantedAround > 0 && (open.at(-1)!.text += text));

  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw faultAt(parser.line, 'XML that defines entities is not read');
  });
  parser.on('error', ({ message }) => {
    throw faultAt(parser.line, `not valid XML (${message.replace(/^[\d:]+ /, '').slice(0, 200)})`);
  });
  parser.on('attribute', countPart);
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name: fullName, attributes }) => {
    const [name, parent] = [fullName.slice(fullName.indexOf(':') + 1), open.at(-1)];
    const element: XmlElement = { name, attributes, text: '', children: [], parent, line: parser.line };
    if (open.push(element) > MAX_DEPTH) throw overLimit('levels of XML', MAX_DEPTH);
    if (isWanted(name)) wantedAround++;
    else if (wantedAround > 0) parent!.children.push(element);
    charactersSinceTag = 0;
    countPart();
  });
  parser.on('closetag', () => {
    const element = open.pop()!;
    if (isWanted(element.name)) {
      wantedAround--;
      visitors[element.name]!(element);
    }
    if (wantedAround === 0 || isWanted(element.name)) parts = 0;
  });

  let isAtStart = true;
  for await (const chunk of chunks) {
    // Blank lines above the declaration are a slip that harms nobody.
    parser.write(isAtStart ? chunk.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1') : chunk);
    isAtStart = false;
    charactersSinceTag += chunk.length;
    if (charactersSinceTag > MAX_CHARACTERS_BETWEEN_TAGS)
      throw overLimit('characters between XML tags', MAX_CHARACTERS_BETWEEN_TAGS);
  }
  parser.close();
}

export function* descendants(element: XmlElement, name: string): Generator<XmlElement> {
  for (const child of element.children) {
    if (child.name === name) yield child;
    else yield* descendants(child, name);
  }
}

/** The text of the first descendant with this name. */
export function textIn(element: XmlElement, name: string): string | undefined {
  const [first] = descendants(element, name);
  return first?.text.trim();
}
