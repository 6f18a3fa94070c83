/**
 * XML and YANG strings cannot hold control characters even escaped (RFC 7950 section 9.4), and a hostname can.
 * Direction marks would reorder what a viewer shows.
 */
export function printableOnly(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Noncharacter_Code_Point}]/gu, '\ufffd');
}
