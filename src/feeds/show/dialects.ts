// Every dialect, and how a file is told to be in one of them.
import { ARISTA_ISIS } from './isis/arista.js';
import { CISCO_ISIS, NX_OS_ISIS } from './isis/cisco.js';
import { FRR_ISIS } from './isis/frr.js';
import { FRR_ISIS_JSON, YANG_ISIS } from './isis/json.js';
import { JUNOS_ISIS } from './isis/junos.js';
import { NOKIA_ISIS } from './isis/nokia.js';
import { BROKEN_HEADER, HEADINGS } from './isis/shared-rules.js';
import { BIRD } from './ospf/bird.js';
import { CISCO_OSPF } from './ospf/cisco.js';
import { HUAWEI_OSPF } from './ospf/huawei.js';
import { FRR_OSPF_JSON, YANG_OSPF } from './ospf/json.js';
import { JUNOS_OSPF } from './ospf/junos.js';
import { NOKIA_OSPF } from './ospf/nokia.js';
import { CISCO_RSVP, CISCO_SR } from './te/cisco.js';
import { FRR_TED, FRR_TED_JSON } from './te/frr.js';
import { JUNOS_TED, JUNOS_TED_JSON } from './te/junos.js';
import { MAX_LINE_LENGTH } from './text/reader.js';
import { commandIn, lineOf } from './text/terminal.js';

/** The first that a line opens reads on from there. */
export const DIALECTS = [
  ...[CISCO_OSPF, JUNOS_OSPF, NOKIA_OSPF, HUAWEI_OSPF, BIRD],
  ...[JUNOS_TED, CISCO_RSVP, CISCO_SR, FRR_TED],
  ...[CISCO_ISIS, NX_OS_ISIS, FRR_ISIS, ARISTA_ISIS, JUNOS_ISIS, NOKIA_ISIS, HEADINGS, BROKEN_HEADER],
];
export const JSON_TABLES = [FRR_OSPF_JSON, FRR_ISIS_JSON, FRR_TED_JSON, JUNOS_TED_JSON, YANG_OSPF, YANG_ISIS];

/** A cheap test, which spares the lines of a large table the dialects' own. */
const MAY_OPEN =
  /ospf|is-?is|\.\w\w-\w\w|ls age|area |type *:|node ?(?:id|\d)|\bted?\b|traffic|igp id|0x|hostname|bird/i;
const DATABASE_COMMAND = /\b(?:ospf\w*|isis|ted|traffic-eng)\b.*\b(?:da|lsdb|topo)/i;
const OTHER_FORMS = /(?:ospf3?|isis|ted)-database-information/;

export function isRouterOutput(start: string): boolean {
  if (JSON_TABLES.some(({ sign }) => sign.test(start)) || OTHER_FORMS.test(start)) return true;
  if (/^\s*(?:\{\s*"|<\?xml)/.test(start)) return false;
  return start.split('\n').some((raw) => {
    if (raw.length > MAX_LINE_LENGTH || !MAY_OPEN.test(raw)) return false;
    const line = lineOf(raw);
    return DATABASE_COMMAND.test(commandIn(line.text)?.text ?? '') || DIALECTS.some((one) => one.isOpenedBy(line.text));
  });
}
