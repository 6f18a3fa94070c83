// A terminal log as its reader saw it: without pagers, corrections and colours, and with its prompts told apart.

export interface Line {
  /** Trimmed, with single spaces, and none before a colon. */
  text: string;
  /** NaN where a pager's prompt was left in the line. */
  indent: number;
}

export interface Command {
  prompt: string;
  text: string;
}

/* eslint-disable no-control-regex */
const NEEDS_CLEANING = /[\x00-\x08\x0b-\x1f\x7f<&]|more|press /i;
const CURSOR_BACK = /\x1b\[(\d{1,3})D/g;
const ESCAPES = /\x1b(?:\[[\d;?]*[a-z]|\][^\x07]{0,200}\x07|[=>])|[\x00-\x07\x0b-\x1f\x7f]/gi;
/* eslint-enable no-control-regex */
const PAGER =
  /<?-{2,4} ?\(?more(?: ?\(?\d+%\)?)?\)? ?-{2,4}>?|press (?:any key to continue|Q to quit).{0,50}?(?:quit\)|\.$|$)/gi;
const MARKUP = /<\/?(?:b|i|em|strong|mark|span|pre|code|br)(?: [^<>]{0,200})?\/?>/gi;
const ENTITIES: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&nbsp;': ' ', '&amp;': '&' };
const TAB_WIDTH = 8;

function afterCorrections(raw: string): string {
  const typed = raw.replace(CURSOR_BACK, (_, count: string) => '\b'.repeat(Number(count))).replace(ESCAPES, '');
  const kept: string[] = [];
  for (const character of typed) {
    if (character === '\b') kept.pop();
    else kept.push(character);
  }
  return kept.join('');
}

export function asDisplayed(raw: string): string {
  if (!NEEDS_CLEANING.test(raw)) return raw;
  return afterCorrections(raw)
    .replace(PAGER, '')
    .replace(MARKUP, '')
    .replace(/&(?:lt|gt|nbsp|amp);/g, (entity) => ENTITIES[entity]!);
}

export function lineOf(raw: string): Line {
  const displayed = asDisplayed(raw);
  let indent = 0;
  for (let at = 0; displayed[at] === ' ' || displayed[at] === '\t' || displayed[at] === '\xa0'; at++)
    indent += displayed[at] === '\t' ? TAB_WIDTH - (indent % TAB_WIDTH) : 1;
  const text = displayed
    .trim()
    .replace(/\s{2,}|[^\S ]/g, ' ')
    .replace(/ :(?!:)/g, ':');
  return { text, indent: displayed !== raw && afterCorrections(raw).search(PAGER) >= 0 ? NaN : indent };
}

/** "R1#", "RP/0/RP0/CPU0:R1(config)#", "admin@mx1>", "*A:r1#", "[root@host ~]#", "<R1>" and "[~R1]". */
const PROMPT =
  /^((?:[\w*][\w.@:/()~-]{0,80}|\[[\w.@ ~/-]{1,60}\])[#>$]|<[\w.-]{1,60}>|\[[~*a-z][\w.-]{0,60}\]|[$#](?= ))(?: ?([a-z/].*))?$/i;
const PROMPT_END = /[#>$\]]/;
const BARE_COMMAND = /^(?:sho?w?|display|birdc|vtysh) [a-z-]/i;

/** A prompt with nothing typed has an empty command. */
export function commandIn(text: string): Command | undefined {
  const match = PROMPT_END.test(text) ? PROMPT.exec(text) : null;
  if (match) return { prompt: match[1]!, text: match[2] ?? '' };
  return BARE_COMMAND.test(text) ? { prompt: '', text } : undefined;
}

/** Rules, fences, time stamps, log messages, the marks of an author's cuts, and what a shell prints above its prompt. */
export const DECORATION =
  /^(?:[-=~_. *]+$|`{3}|=~=|<[\w. ]+>$|\{\w+(?::\w+)?\}$|\(?\w*\)?\[[/\w ]*\]$|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) \w{3} \d+ \d\d:|[^%]{0,80}%[A-Z][\w-]+-\d-\w+|Load for five secs|Time source is)/;
