import { configSchema } from '../../../cli/config/schema.js';
import { parseYaml } from '../../../cli/config/yaml.js';
import { decodeText } from '../../../src/base/text.js';

const SEEDS = [
  'listen: 8080\nload: a.pcap\ninventory:\n  routers:\n    10.0.0.1: &one { name: 1.10 }\n    b: { <<: *one }\n',
  'access:\n  tokens:\n    - { name: a, token: "0123456789abcdef", role: read }\ntls:\n',
];

export default {
  seeds: () => SEEDS.map((text) => Buffer.from(text)),
  run: (bytes) => void parseYaml(configSchema, decodeText(bytes, 'fuzz'), 'fuzz'),
};
