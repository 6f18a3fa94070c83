// Numbers as spreadsheets of any country write them.
import { faultAt, quoted } from '../faults.js';
import type { Cell } from './table.js';

export type DecimalMark = '.' | ',';

const QUANTITY = /^([+−-]?)([\d.,]*\d\.?)(e[+-]?\d+)?\s*(\D*)$/i;
/** "1,500" and "1.500" are one and a half in some countries, and fifteen hundred in others. */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?$/,
  ',': /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};
const LONGEST_QUANTITY = 60;

interface Quantity {
  sign: string;
  digits: string;
  exponent: string;
  unit: string;
}

function splitQuantity(cell: string): Quantity | undefined {
  if (cell.length > LONGEST_QUANTITY) return undefined;
  const match = QUANTITY.exec(
    cell.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')).replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, ''),
  );
  return match
    ? { sign: /[−-]/.test(match[1]!) ? '-' : '', digits: match[2]!, exponent: match[3] ?? '', unit: match[4]! }
    : undefined;
}

/** The decimal mark that these digits prove, if they can be read in one way only. */
function provenMark(digits: string): DecimalMark | undefined {
  const [point, comma] = [SPELLINGS['.'].test(digits), SPELLINGS[','].test(digits)];
  return point === comma ? undefined : point ? '.' : ',';
}

function isAmbiguous({ digits, exponent }: Quantity): boolean {
  return exponent === '' && AMBIGUOUS.test(digits);
}

/** The number in plain notation; nothing if it is not well formed. `fileMark` settles what is ambiguous. */
function plainNumber(quantity: Quantity, fileMark: DecimalMark | undefined): string | undefined {
  const { sign, digits, exponent } = quantity;
  const ownMark = provenMark(digits) ?? (digits.includes(',') ? ',' : '.');
  const mark = isAmbiguous(quantity) ? fileMark : ownMark;
  if (!mark || !SPELLINGS[mark].test(digits)) return undefined;
  return sign + digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.') + exponent;
}

/** Reads the numbers of one file. */
export class NumberReader {
  private readonly proven = new Set<DecimalMark | undefined>();

  /** `mark` is for a format that fixes it. Otherwise show the reader every number first. */
  constructor(private readonly mark?: DecimalMark) {}

  learnFrom(cell: Cell): void {
    if (typeof cell === 'string' && /[.,]/.test(cell)) this.proven.add(provenMark(splitQuantity(cell)?.digits ?? ''));
  }

  /** The number in plain notation, and its unit; nothing if it is none. One that is ambiguous is refused. */
  read(cell: Cell, place: string): { number: string; unit: string } | undefined {
    if (typeof cell === 'number') return { number: String(cell), unit: '' };
    const quantity = splitQuantity(cell);
    if (!quantity) return undefined;
    const { proven } = this;
    const mark = this.mark ?? (proven.has('.') === proven.has(',') ? undefined : proven.has('.') ? '.' : ',');
    if (isAmbiguous(quantity) && !mark) {
      const [whole, fraction] = quantity.digits.split(/[.,]/);
      const choices = `${whole}${fraction} or ${whole}.${fraction}0`;
      throw faultAt(place, `${quoted(cell)} is ambiguous, since countries differ; write ${choices}`);
    }
    const number = plainNumber(quantity, mark);
    return number === undefined ? undefined : { number, unit: quantity.unit };
  }
}
