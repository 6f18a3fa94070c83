// Numbers as spreadsheets of any country write them.
export type DecimalMark = '.' | ',';

const QUANTITY = /^\+?([\d.,]*\d\.?)(e[+-]?\d+)?\s*(\D*)$/i;
/** "1,500" and "1.500" are one and a half in some countries, and fifteen hundred in others. */
const AMBIGUOUS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?$/,
  ',': /^(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?$/,
};
const LONGEST_QUANTITY = 60;

export interface Quantity {
  digits: string;
  exponent: string;
  unit: string;
}

export function splitQuantity(cell: string): Quantity | undefined {
  if (cell.length > LONGEST_QUANTITY) return undefined;
  const match = QUANTITY.exec(cell.replace(/(?<=\d)[\s'’_](?=\d{3}(?!\d))/g, ''));
  return match ? { digits: match[1]!, exponent: match[2] ?? '', unit: match[3]! } : undefined;
}

/** The decimal mark that these digits prove, if they can be read in one way only. */
export function provenMark(digits: string): DecimalMark | undefined {
  const [point, comma] = [SPELLINGS['.'].test(digits), SPELLINGS[','].test(digits)];
  return point === comma ? undefined : point ? '.' : ',';
}

export function isAmbiguous({ digits, exponent }: Quantity): boolean {
  return exponent === '' && AMBIGUOUS.test(digits);
}

/** The number in plain notation; nothing if it is not well formed. `fileMark` settles what is ambiguous. */
export function plainNumber(quantity: Quantity, fileMark: DecimalMark | undefined): string | undefined {
  const { digits, exponent } = quantity;
  const ownMark = provenMark(digits) ?? (digits.includes(',') ? ',' : '.');
  const mark = isAmbiguous(quantity) ? fileMark : ownMark;
  if (!mark || !SPELLINGS[mark].test(digits)) return undefined;
  return digits.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.') + exponent;
}
