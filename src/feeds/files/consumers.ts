import { BgpLsCaptures } from '../bgpls/capture.js';
import { IsisCapture } from '../isis/capture.js';
import { PcepCaptures } from '../../pcep/capture.js';
import { OspfCapture } from '../ospf/capture.js';
import type { FeedOpener } from '../../ted/facts.js';
import type { CaptureConsumer } from '../../wire/capture/consumer.js';

export interface ConsumerSettings {
  isisDraftProtection?: boolean;
}

/** A reader for every protocol. One set serves all the files that go into one TED. */
export function captureConsumers(ted: FeedOpener, settings: ConsumerSettings = {}): CaptureConsumer[] {
  return [
    new OspfCapture(ted),
    new IsisCapture(ted, { draftProtection: settings.isisDraftProtection }),
    new BgpLsCaptures(ted),
    new PcepCaptures(),
  ];
}
