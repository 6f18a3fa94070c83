import { MAIN_FIELDS, MORE_FIELDS, valueIn } from '../paths/fields.js';
import { toText } from '../paths/texts.js';
import type { Lsp } from '../state/lsps.js';

/** Each of these has a place of its own. */
const SHOWN_APART = new Set(['from', 'to', 'bandwidth', 'priority', 'setup']);

/** In the words of the path form. */
export function constraintsOf({ request }: Lsp): string | undefined {
  const phrases = [...MAIN_FIELDS, ...MORE_FIELDS].flatMap((field) => {
    const value = valueIn(request, field);
    if (value === undefined || value === false || SHOWN_APART.has(field.path[0])) return [];
    const text = `${toText(field, value)}${field.kind === 'percent' ? ' %' : ''}`;
    return `${field.label.replace(/ \(.*/, '')} ${text}`.trim();
  });
  return phrases.join('; ') || undefined;
}
