// The commands that print each vendor's databases in full. docs/imports.md and the map list the same.

export interface VendorCommands {
  /** By what they print. A vendor with one command for all has `all` alone. */
  ospf?: Partial<Record<'all' | 'router' | 'network' | 'summary' | 'external' | 'opaque', string>>;
  isis?: string;
  hostnames?: string;
  te?: string;
}

const byType = (command: string, suffix = ''): VendorCommands['ospf'] => ({
  router: `${command} router${suffix}`,
  network: `${command} network${suffix}`,
  summary: `${command} summary${suffix}`,
  external: `${command} external${suffix}`,
  opaque: `${command} opaque-area${suffix}`,
});

export const COMMANDS: Record<string, VendorCommands> = {
  IOS: {
    ospf: byType('show ip ospf database'),
    isis: 'show isis database verbose',
    te: 'show mpls traffic-eng topology',
  },
  'IOS XR': {
    ospf: byType('show ospf database'),
    isis: 'show isis database verbose',
    te: 'show mpls traffic-eng topology',
  },
  'NX-OS': { ospf: byType('show ip ospf database', ' detail'), isis: 'show isis database detail' },
  Junos: {
    ospf: { all: 'show ospf database extensive' },
    isis: 'show isis database extensive',
    te: 'show ted database extensive',
  },
  Arista: { isis: 'show isis database traffic-engineering' },
  'Nokia SR OS': {
    ospf: { all: 'show router ospf database detail', opaque: 'show router ospf opaque-database detail' },
    isis: 'show router isis database detail',
  },
  Huawei: { ospf: { ...byType('display ospf lsdb'), external: 'display ospf lsdb ase' } },
  FRR: {
    ospf: byType('show ip ospf database'),
    isis: 'show isis database detail',
    hostnames: 'show isis hostname',
    te: 'show ip ospf mpls-te database verbose',
  },
  BIRD: { ospf: { all: 'show ospf state all' } },
};

export type Warn = (message: string) => void;

export const quoted = (command: string | undefined): string =>
  command ? `"${command}"` : "the router's whole database";

export function ospfCommand(vendor: string, kind: keyof NonNullable<VendorCommands['ospf']>): string {
  const commands = COMMANDS[vendor]?.ospf;
  return quoted(commands?.[kind] ?? commands?.all);
}

/** "a, b, c and 4 more". */
export function some(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.slice(0, 3).join(', ') + (all.length > 3 ? ` and ${all.length - 3} more` : '');
}
