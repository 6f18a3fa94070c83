import { expect, test } from 'vitest';
import { captureConsumers } from '../../src/feeds/files/consumers.js';
import { loadFile } from '../../src/feeds/files/load.js';
import { Ted } from '../../src/ted/ted.js';
import { hex, tcpCapture, tcpStream } from '../support/streams.js';

test('the PCEP messages in a capture are counted, and their errors told', async () => {
  const pieces = [hex('2002 0004 2006 000c 0d10'), hex('0008 0000 1801')];
  const ted = new Ted();
  const content = tcpCapture(tcpStream(pieces, { ports: [4189, 4189] }));
  const { counters, warnings } = await loadFile(
    { name: 'pcep.pcap', content },
    { ted, consumers: captureConsumers(ted) },
  );
  expect(counters.pcepMessages).toBe(2);
  expect(warnings.join()).toContain('192.0.2.1 sent PCErr 24/1 (unacceptable instantiation parameters)');
});
