import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import type { PreviewResult, PreviewTask } from '../../src/feeds/files/preview-worker.js';
import { CairnError } from '../../src/base/errors.js';
import { builtFile } from '../../src/base/package.js';
import { parseOrRefuse } from '../../src/base/validation.js';
import { pathAnswerSchema } from '../../src/paths/answer.js';
import { type PathRequest, pathRequestSchema } from '../../src/paths/request.js';
import { topologySchema } from '../../src/ted/model.js';
import type { App } from '../app.js';
import { readBytes } from '../bodies.js';
import { problemResponse } from '../problem.js';

const MAX_FILE_BYTES = 64 << 20;
const MAX_HEAP_MB = 1024;
const BINARY = 'application/octet-stream';

export async function previewRoutes(app: App): Promise<void> {
  let isBusy = false;
  async function answer(reply: FastifyReply, body: unknown, request?: PathRequest): Promise<void> {
    if (isBusy) throw new CairnError('busy', 'another file is being read; try again shortly');
    isBusy = true;
    const content = (body as Buffer | undefined) ?? Buffer.alloc(0);
    const result = await readInWorker({ content, request }).finally(() => (isBusy = false));
    if (!('json' in result)) throw new CairnError(result.code, result.message);
    await reply.type('application/json; charset=utf-8').send(Buffer.from(result.json.buffer));
  }

  const upload = {
    config: { role: 'read' as const },
    bodyLimit: MAX_FILE_BYTES,
    validatorCompiler: () => (value: unknown) => ({ value }),
  };
  const file = { consumes: [BINARY], body: z.string().meta({ format: 'binary' }) };
  await app.register((scope: App, _options, done) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser(BINARY, readBytes);
    scope.post(
      '/v1/previews',
      {
        ...upload,
        schema: {
          operationId: 'previewFile',
          summary: 'The topology in any file that --load reads; the live database is not touched',
          tags: ['Topology'],
          ...file,
          response: {
            200: z.strictObject({
              topology: topologySchema,
              format: z.string().describe('What the file was read as'),
              warnings: z.array(z.string()),
            }),
            ...problemResponse,
          },
        },
      },
      ({ body }, reply) => answer(reply, body),
    );
    scope.post(
      '/v1/previews/paths',
      {
        ...upload,
        schema: {
          operationId: 'computePathInFile',
          summary: 'A path request on the topology in a file; nothing is kept',
          tags: ['Paths'],
          ...file,
          querystring: z.strictObject({ request: z.string().describe('A path request, as JSON') }),
          response: { 200: pathAnswerSchema, ...problemResponse },
        },
      },
      ({ body, query }, reply) => answer(reply, body, requestIn(query.request)),
    );
    done();
  });
}

function requestIn(text: unknown): PathRequest {
  let json: unknown;
  try {
    json = JSON.parse(String(text));
  } catch {
    throw new CairnError('invalid-request', 'request: expected a path request as JSON in the query');
  }
  return parseOrRefuse(pathRequestSchema, json);
}

async function readInWorker(task: PreviewTask): Promise<PreviewResult> {
  const { content } = task;
  const { Piscina } = await import('piscina');
  const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB };
  const pool = new Piscina<PreviewTask, PreviewResult>({
    filename: builtFile('src/feeds/files/preview-worker.js'),
    minThreads: 0,
    maxThreads: 1,
    resourceLimits,
  });
  // A large body has its memory to itself, and is handed over rather than copied.
  const isLarge = content.length > Buffer.poolSize;
  try {
    return await pool.run(task, { transferList: isLarge ? [content.buffer as ArrayBuffer] : [] });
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
