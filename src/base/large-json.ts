// Parsing JSON, and finding fault with it, cost memory by the value and not by the byte. So values are counted first.
import { CairnError } from './errors.js';

const MAX_JSON_DEPTH = 32;
const MAX_JSON_LIST = 250_000;
/** A field of ours takes about this much, with its name. */
const BYTES_PER_VALUE = 16;

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\,[]{}'].map((sign) =>
  sign.charCodeAt(0),
);

/** Refuses text that is too deep, or that holds more values than real input of `maxBytes` does. Syntax is left to the parser. */
export function checkJsonSize(text: string, maxBytes: number): void {
  const maxValues = maxBytes / BYTES_PER_VALUE;
  const outerLengths: number[] = [];
  for (let at = 0, length = 1, values = 0; at < text.length; at++) {
    const sign = text.charCodeAt(at);
    if (sign === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (sign === COMMA) {
      if (++length > MAX_JSON_LIST) refuse(`has a list of more than ${MAX_JSON_LIST} items`);
      values++;
    } else if (sign === OPEN_LIST || sign === OPEN_OBJECT) {
      if (outerLengths.push(length) > MAX_JSON_DEPTH) refuse(`is nested more than ${MAX_JSON_DEPTH} deep`);
      length = 1;
      values++;
    } else if (sign === CLOSE_LIST || sign === CLOSE_OBJECT) {
      length = outerLengths.pop() ?? 1;
    }
    if (values > maxValues) refuse(`has more than ${maxValues} values`);
  }
}

function refuse(fault: string): never {
  throw new CairnError('too-large', `the JSON ${fault}`);
}
