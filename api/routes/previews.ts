import { z } from 'zod';
import type { PreviewResult } from '../../src/feeds/files/preview-worker.js';
import { CairnError } from '../../src/base/errors.js';
import { builtFile } from '../../src/base/package.js';
import { topologySchema } from '../../src/ted/model.js';
import type { App } from '../app.js';
import { readBytes } from '../bodies.js';
import { problemResponse } from '../problem.js';

const MAX_FILE_BYTES = 64 << 20;
const MAX_HEAP_MB = 1024;
const BINARY = 'application/octet-stream';

export async function previewRoutes(app: App): Promise<void> {
  let isBusy = false;
  await app.register((scope: App, _options, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(BINARY, readBytes);
    scope.post(
      '/v1/previews',
      {
        config: { role: 'read' },
        bodyLimit: MAX_FILE_BYTES,
        validatorCompiler: () => (value: unknown) => ({ value }),
        schema: {
          operationId: 'previewFile',
          summary: 'The topology in a capture or document; the live database is not touched',
          tags: ['Topology'],
          consumes: [BINARY],
          body: z.string().meta({ format: 'binary' }),
          response: {
            200: z.strictObject({ topology: topologySchema, warnings: z.array(z.string()) }),
            ...problemResponse,
          },
        },
      },
      async ({ body }, reply) => {
        if (isBusy) throw new CairnError('busy', 'another file is being read; try again shortly');
        isBusy = true;
        const result = await readInWorker((body as unknown as Buffer | undefined) ?? Buffer.alloc(0)).finally(
          () => (isBusy = false),
        );
        if (!('json' in result)) throw new CairnError(result.code, result.message);
        return reply.type('application/json; charset=utf-8').send(Buffer.from(result.json.buffer) as never);
      },
    );
    done();
  });
}

async function readInWorker(content: Uint8Array): Promise<PreviewResult> {
  const { Piscina } = await import('piscina');
  const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB };
  const pool = new Piscina<Uint8Array, PreviewResult>({
    filename: builtFile('src/feeds/files/preview-worker.js'),
    minThreads: 0,
    maxThreads: 1,
    resourceLimits,
  });
  // A large body has its memory to itself, and is handed over rather than copied.
  const isLarge = content.length > Buffer.poolSize;
  try {
    return await pool.run(content, { transferList: isLarge ? [content.buffer as ArrayBuffer] : [] });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return {
      code: 'too-large',
      message: `the file needs more than ${MAX_HEAP_MB} MB; load it with "cairn serve --load"`,
    };
  } finally {
    await pool.destroy();
  }
}
