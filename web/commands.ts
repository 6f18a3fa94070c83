// What to type on each vendor's routers. A test holds this against the commands that the reader's messages name.
const byType = (command: string, suffix = '', external = 'external'): string[] =>
  ['router', 'network', 'summary', external, 'opaque-area'].map((type) => `${command} ${type}${suffix}`);

export const COMMANDS: Record<string, Record<string, string[]>> = {
  IOS: {
    OSPF: byType('show ip ospf database'),
    'IS-IS': ['show isis database verbose'],
    'TE database': ['show mpls traffic-eng topology'],
  },
  'IOS XR': {
    OSPF: byType('show ospf database'),
    'IS-IS': ['show isis database verbose'],
    'TE database': ['show mpls traffic-eng topology'],
  },
  'NX-OS': { OSPF: byType('show ip ospf database', ' detail'), 'IS-IS': ['show isis database detail'] },
  Junos: {
    OSPF: ['show ospf database extensive'],
    'IS-IS': ['show isis database extensive'],
    'TE database': ['show ted database extensive'],
  },
  Arista: { 'IS-IS': ['show isis database traffic-engineering'] },
  'Nokia SR OS': {
    OSPF: ['show router ospf database detail', 'show router ospf opaque-database detail'],
    'IS-IS': ['show router isis database detail'],
  },
  Huawei: { OSPF: byType('display ospf lsdb', '', 'ase') },
  FRR: {
    OSPF: byType('show ip ospf database'),
    'IS-IS': ['show isis database detail', 'show isis hostname'],
    'TE database': ['show ip ospf mpls-te database verbose'],
  },
  BIRD: { OSPF: ['show ospf state all'] },
};
